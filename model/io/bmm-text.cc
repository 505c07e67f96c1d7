// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-text.h"

#include "ns3/bmm-problem.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace ns3::bmm::io
{

void
Refuse(const std::string& cause)
{
    throw Error(OneLine(cause));
}

void
Within(const std::string& where, const std::function<void()>& action)
{
    const auto prefix = [&] { return where.empty() ? "" : where + ": "; };
    try
    {
        action();
    }
    catch (const Error& error)
    {
        Refuse(prefix() + error.what());
    }
    catch (const std::bad_alloc&)
    {
        Refuse(prefix() + "there is not enough memory for it");
    }
}

std::string
OneLine(std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](unsigned char c) { return c < ' ' || c == 0x7f; },
        '?');
    return text;
}

size_t
Utf8Length(std::string_view text)
{
    const auto byte = [text](size_t i) {
        return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
    };
    const int first = byte(0);
    const size_t length = first < 0x80   ? 1
                          : first < 0xC2 ? 0
                          : first < 0xE0 ? 2
                          : first < 0xF0 ? 3
                          : first < 0xF5 ? 4
                                         : 0;
    // The range of the second byte rules out overlong forms, surrogates and codes past Unicode's.
    const int least = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0x80;
    const int most = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; ++i)
    {
        if (byte(i) < (i == 1 ? least : 0x80) || byte(i) > (i == 1 ? most : 0xBF))
        {
            return 0;
        }
    }
    return length;
}

std::string
Quoted(std::string_view text)
{
    constexpr size_t longest = 60;
    std::string shown;
    // Messages must be valid UTF-8, but a file's bytes may not be.
    for (std::string_view rest = text.substr(0, longest); !rest.empty();)
    {
        const size_t length = Utf8Length(rest);
        const bool control = length == 2 && rest.substr(0, 2) < "\xC2\xA0";
        shown += length == 0 || control ? "?" : rest.substr(0, length);
        rest.remove_prefix(std::max<size_t>(length, 1));
    }
    return "'" + OneLine(shown) + (text.size() > longest ? "...'" : "'");
}

std::string
ShellWord(const std::string& text)
{
    constexpr auto HARMLESS =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,.:/";
    if (text.find_first_not_of(HARMLESS) == std::string::npos)
    {
        return text;
    }
    std::string word = "'";
    for (unsigned char c : text)
    {
        word += c == '\'' ? "'\\''" : std::string(1, c > '~' ? '?' : c);
    }
    return word + "'";
}

std::string
Lower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string_view
Trim(std::string_view text)
{
    constexpr std::string_view blanks = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string>
Split(std::string_view text, std::string_view separators)
{
    std::vector<std::string> pieces;
    for (size_t start = 0; start < text.size();)
    {
        const size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (const auto piece = Trim(text.substr(start, end - start)); !piece.empty())
        {
            pieces.emplace_back(piece);
        }
        start = end + 1;
    }
    return pieces;
}

std::string
Join(const std::vector<std::string>& words, const std::string& separator)
{
    std::string text;
    for (const auto& word : words)
    {
        text += (text.empty() ? "" : separator) + word;
    }
    return text;
}

bool
Contains(const std::vector<std::string>& words, std::string_view word)
{
    return std::find(words.begin(), words.end(), word) != words.end();
}

void
CheckChoice(const std::string& word, const std::vector<std::string>& words)
{
    if (!Contains(words, word))
    {
        Refuse("it is not one of " + Join(words, ", "));
    }
}

std::optional<double>
ParseNumber(std::string_view text)
{
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    {
        text.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
    {
        return std::nullopt;
    }
    return value;
}

std::string
NumberText(double value)
{
    std::array<char, 32> text{};
    const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
    char* const last = text.data() + text.size();
    return {text.data(),
            whole ? std::to_chars(text.data(), last, value, std::chars_format::fixed).ptr
                  : std::to_chars(text.data(), last, value).ptr};
}

} // namespace ns3::bmm::io
