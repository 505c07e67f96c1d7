// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisCommandLine that need no ns-3, which the Python package shares.

#include "ris-command-line.h"

#include "../../model/io/bmm-text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

namespace ns3
{

namespace io = bmm::io;

RisCommandLine::RisCommandLine(const std::string& file, const std::string& usage)
    : m_file(file),
      m_usage(usage)
{
}

void
RisCommandLine::AddValue(const std::string& name, const std::string& help, bool& value)
{
    AddOption(name, help, value ? "true" : "false", [&value](const std::string& text) {
        const std::string word = text.empty() ? "true" : io::Lower(text);
        io::CheckChoice(word, {"true", "false", "t", "f", "1", "0"});
        value = word[0] == 't' || word[0] == '1';
    });
}

void
RisCommandLine::AddValue(const std::string& name, const std::string& help, std::string& value)
{
    AddOption(name, help, value, [&value](const std::string& text) { value = text; });
}

void
RisCommandLine::AddChoice(const std::string& name,
                          const std::string& help,
                          std::string& value,
                          const std::vector<std::string>& words)
{
    AddOption(name,
              help + ": " + io::Join(words, ", "),
              value,
              [&value, words, initial = value](const std::string& word) {
                  if (word != initial)
                  {
                      io::CheckChoice(word, words);
                  }
                  value = word;
              });
}

void
RisCommandLine::AddOption(const std::string& name,
                          const std::string& help,
                          const std::string& defaultText,
                          std::function<void(const std::string&)> parse)
{
    if (const auto same = Find(name); same != m_options.end())
    {
        if (m_yielding)
        {
            return;
        }
        if (!same->yields)
        {
            io::Refuse("the program has two options called --" + name);
        }
        m_options.erase(same);
    }
    m_options.push_back({name, help, defaultText, std::move(parse), m_yielding});
}

void
RisCommandLine::AddAllUnlessTaken(const std::function<void()>& add)
{
    const bool before = std::exchange(m_yielding, true);
    add();
    m_yielding = before;
}

std::vector<RisCommandLine::Option>::iterator
RisCommandLine::Find(const std::string& name)
{
    return std::find_if(m_options.begin(), m_options.end(), [&name](const Option& option) {
        return option.name == name;
    });
}

bool
RisCommandLine::SetOption(const std::string& name, const std::string& value)
{
    const auto option = Find(name);
    if (option == m_options.end())
    {
        return false;
    }
    option->parse(value);
    if (!value.empty() || !option->defaultText.empty())
    {
        m_given->insert(name);
    }
    return true;
}

std::string
RisCommandLine::NumberText(long double value)
{
    return value >= 1e15 && value <= UINT64_MAX && value == std::floor(value)
               ? std::to_string(static_cast<uint64_t>(value))
               : io::NumberText(static_cast<double>(value));
}

long double
RisCommandLine::ParseNumber(const std::string& text,
                            long double least,
                            long double most,
                            bool whole)
{
    long double value = io::ParseNumber(text).value_or(NAN);
    // A double does not hold every 64-bit integer.
    uint64_t exact = 0;
    const char* end = text.data() + text.size();
    if (const auto read = std::from_chars(text.data(), end, exact);
        whole && read.ec == std::errc() && read.ptr == end)
    {
        value = exact;
    }
    if (!std::isfinite(value) || (whole && value != std::floor(value)))
    {
        io::Refuse(std::string("it is not a ") + (whole ? "whole" : "finite") + " number");
    }
    if (value < least || value > most)
    {
        io::Refuse(value < least ? "it must be at least " + NumberText(least)
                                 : "it must be at most " + NumberText(most));
    }
    return value;
}

bool
RisCommandLine::WasGiven(const std::string& name) const
{
    return m_given->count(name) > 0;
}

} // namespace ns3
