// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ERROR_H
#define RIS_ERROR_H

#include <functional>
#include <stdexcept>
#include <string>

namespace ns3
{

/// Reports a user's mistake: by NS_FATAL_ERROR, or after RisThrowOnError(true) as a bmm::Error.
[[noreturn]] void RisFail(const std::string& cause);

/// Chooses how RisFail reports, and returns the choice that held before.
bool RisThrowOnError(bool enable);

/**
 * Says what the module cannot honour, in a line on standard error that starts with "ris: ". A
 * process says each thing once.
 * @param message names the cause and the remedy
 * @param topic warnings with the same topic count as one; by default, those with the same message
 */
void RisWarn(const std::string& message, const std::string& topic = "");

/// Sends warnings to `handler`, or with a null one to standard error. Each may then be said again.
void RisOnWarning(std::function<void(const std::string& message)> handler);

/// Calls into the optimizer or the files, and hands what they throw to RisFail.
template <class Action>
auto
RisChecked(const Action& action)
{
    try
    {
        return action();
    }
    catch (const std::runtime_error& error)
    {
        RisFail(error.what());
    }
}

} // namespace ns3

#endif // RIS_ERROR_H
