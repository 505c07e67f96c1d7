// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_WARNING_H
#define BMM_WARNING_H

#include <functional>
#include <string>
#include <vector>

namespace ns3::bmm::io
{

/// Issues a warning, as RisWarn() describes. It may be called from several threads.
void Warn(const std::string& message, const std::string& topic = "");

/// Sets the handler of warnings, as RisOnWarning() describes.
void OnWarning(std::function<void(const std::string&)> handler);

/// Runs `action`, and returns the warnings of this thread meanwhile instead of issuing them.
std::vector<std::string> CollectWarnings(const std::function<void()>& action);

/// Runs `action`. The warnings that this thread issues meanwhile begin with `prefix`.
void PrefixWarnings(const std::string& prefix, const std::function<void()>& action);

/**
 * Runs `read` as Within() does. Its warnings get the same prefix, and are issued only if it
 * succeeds, so that a refused file gets exactly one line.
 */
void WhileReading(const std::string& path, const std::function<void()>& read);

} // namespace ns3::bmm::io

#endif // BMM_WARNING_H
