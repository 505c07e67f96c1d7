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
        warnings.handler(message);
    }
    else
    {
        std::cerr << "ris: " + OneLine(message) << std::endl;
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
    auto* const outer = std::exchange(g_collected, &messages);
    try
    {
        action();
    }
    catch (...)
    {
        g_collected = outer;
        throw;
    }
    g_collected = outer;
    return messages;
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
