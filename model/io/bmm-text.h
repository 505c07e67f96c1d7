// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_TEXT_H
#define BMM_TEXT_H

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The insides of model/io. Nothing here is installed.
namespace ns3::bmm::io
{

/// Throws an Error. Control characters, which may come from a file, are replaced.
[[noreturn]] void Refuse(const std::string& cause);

/// Runs `action`, and puts "`where`: " before the message of what it throws.
void Within(const std::string& where, const std::function<void()>& action);

/// `text` with no control character, so that it stays on one line.
std::string OneLine(std::string text);

/// `text` in quotes for a message, shortened if it is long.
std::string Quoted(std::string_view text);

std::string Lower(std::string_view text);
std::string_view Trim(std::string_view text);

/// The trimmed pieces between any of the `separators`, without the empty ones.
std::vector<std::string> Split(std::string_view text, std::string_view separators);

std::string Join(const std::vector<std::string>& words, const std::string& separator);

/// The number that is all of `text`, in any locale. It may be infinite or a NaN.
std::optional<double> ParseNumber(std::string_view text);

/// The shortest text that ParseNumber turns back into `value`.
std::string NumberText(double value);

} // namespace ns3::bmm::io

#endif // BMM_TEXT_H
