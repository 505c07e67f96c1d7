// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ERROR_H
#define RIS_ERROR_H

#include <stdexcept>
#include <string>

namespace ns3
{

/// Reports a user's mistake: by NS_FATAL_ERROR, or after RisThrowOnError(true) as a bmm::Error.
[[noreturn]] void RisFail(const std::string& cause);

/// Chooses how RisFail reports, and returns the choice that held before.
bool RisThrowOnError(bool enable);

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
