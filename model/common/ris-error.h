// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ERROR_H
#define RIS_ERROR_H

#include <functional>
#include <stdexcept>
#include <string>

namespace ns3
{

/**
 * @ingroup ris-common
 * Reports an error in the user's configuration or input, and does not return. By default it ends
 * the program with NS_FATAL_ERROR; after RisThrowOnError(true) it throws a bmm::Error instead.
 */
[[noreturn]] void RisFail(const std::string& cause);

/**
 * @ingroup ris-common
 * Chooses, for the whole process, whether RisFail() throws a bmm::Error or ends the program.
 *
 * @param enable true to throw, or false (the initial setting) to use NS_FATAL_ERROR
 * @return the previous setting
 */
bool RisThrowOnError(bool enable);

/**
 * @ingroup ris-common
 * Warns that the module cannot do what the scenario asks for. The warning is one line on standard
 * error that starts with "ris: ", unless RisOnWarning() has set a handler. Each warning is issued
 * only once per process.
 *
 * @param message the cause and the remedy
 * @param topic identifies the warning, so that later ones with the same topic are suppressed; if it
 *        is empty, the message serves as the topic
 */
void RisWarn(const std::string& message, const std::string& topic = "");

/**
 * @ingroup ris-common
 * Sends later warnings to `handler`, or to standard error if `handler` is null. It also clears the
 * record of past warnings, so each of them may be issued again.
 */
void RisOnWarning(std::function<void(const std::string& message)> handler);

/**
 * @ingroup ris-common
 * Runs `action` and returns its result. If it throws a `std::runtime_error`, such as a bmm::Error,
 * the message is passed to RisFail(). Simulation code uses it to call the optimizer and to read and
 * write files.
 */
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
