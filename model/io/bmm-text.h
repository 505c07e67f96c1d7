// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_TEXT_H
#define BMM_TEXT_H

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Implementation details of model/io. The headers that define them are not installed.
namespace ns3::bmm::io
{

/**
 * Throws an Error with this message. Control characters, which may come from a file, are replaced
 * by question marks.
 */
[[noreturn]] void Refuse(const std::string& cause);

/**
 * Runs `action`. If it throws an Error or runs out of memory, throws an Error whose message starts
 * with `where` and a colon, unless `where` is empty.
 */
void Within(const std::string& where, const std::function<void()>& action);

/// Replaces each control character by a question mark, so that the text prints on one line.
std::string OneLine(std::string text);

/// The number of bytes of the character at the start of `text`; 0 if that is not valid UTF-8.
size_t Utf8Length(std::string_view text);

/// `text` in quotes for a message, shortened if it is long.
std::string Quoted(std::string_view text);

/// `text` as one word of a shell's command line, for an option that a message suggests.
std::string ShellWord(const std::string& text);

std::string Lower(std::string_view text);
std::string_view Trim(std::string_view text);

/// Splits `text` at each character in `separators`, trims the pieces and drops the empty ones.
std::vector<std::string> Split(std::string_view text, std::string_view separators);

std::string Join(const std::vector<std::string>& words, const std::string& separator);

bool Contains(const std::vector<std::string>& words, std::string_view word);

/// Throws an Error that lists `words`, unless `word` is one of them.
void CheckChoice(const std::string& word, const std::vector<std::string>& words);

/**
 * Parses the whole of `text` as one number, independently of the locale, or returns no value. The
 * number may be infinite or NaN.
 */
std::optional<double> ParseNumber(std::string_view text);

/**
 * The shortest text that ParseNumber() turns back into `value`, except that integers below 1e15 are
 * written without an exponent.
 */
std::string NumberText(double value);

} // namespace ns3::bmm::io

#endif // BMM_TEXT_H
