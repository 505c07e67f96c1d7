// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-warning.h"

#include "bmm-text.h"

#include <iostream>
#include <mutex>
#include <set>
#include <utility>

namespace ns3::bmm::io
{
namespace
{

struct Warnings
{
    std::recursive_mutex mutex;
    std::set<std::string> topics; ///< topics of the warnings that have already been issued
    std::function<void(const std::string&)> handler;
};

Warnings&
GetWarnings()
{
    static Warnings warnings;
    return warnings;
}

/// Where this thread's warnings go during CollectWarnings().
thread_local std::vector<std::string>* g_collected = nullptr;
thread_local const char* g_prefix = "";

/// Runs `action` while `variable` has this value.
template <class Value>
void
WhileSet(Value& variable, Value value, const std::function<void()>& action)
{
    const Value outer = std::exchange(variable, value);
    try
    {
        action();
    }
    catch (...)
    {
        variable = outer;
        throw;
    }
    variable = outer;
}

} // namespace

void
Warn(const std::string& message, const std::string& topic)
{
    if (g_collected != nullptr)
    {
        g_collected->push_back(OneLine(message));
        return;
    }
    Warnings& warnings = GetWarnings();
    const std::lock_guard lock(warnings.mutex);
    if (!warnings.topics.insert(topic.empty() ? message : topic).second)
    {
        return;
    }
    if (warnings.handler)
    {
        warnings.handler(g_prefix + message);
    }
    else
    {
        std::cerr << "ris: " + OneLine(g_prefix + message) << std::endl;
    }
}

void
OnWarning(std::function<void(const std::string&)> handler)
{
    Warnings& warnings = GetWarnings();
    const std::lock_guard lock(warnings.mutex);
    warnings.topics.clear();
    warnings.handler = std::move(handler);
}

std::vector<std::string>
CollectWarnings(const std::function<void()>& action)
{
    std::vector<std::string> messages;
    WhileSet(g_collected, &messages, action);
    return messages;
}

void
PrefixWarnings(const std::string& prefix, const std::function<void()>& action)
{
    WhileSet(g_prefix, prefix.c_str(), action);
}

void
WhileReading(const std::string& path, const std::function<void()>& read)
{
    for (const auto& message : CollectWarnings([&] { Within(path, read); }))
    {
        Warn(path.empty() ? message : path + ": " + message);
    }
}

} // namespace ns3::bmm::io
