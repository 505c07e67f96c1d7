// SPDX-License-Identifier: GPL-2.0-only

#include "ris-error.h"

#include "../io/bmm-text.h"

#include "ns3/bmm-problem.h"
#include "ns3/fatal-error.h"

#include <iostream>
#include <set>
#include <utility>

namespace ns3
{

namespace
{

bool g_throwOnError = false;

struct Warnings
{
    std::set<std::string> topics; ///< topics of the warnings that have already been issued
    std::function<void(const std::string&)> handler;
};

Warnings&
GetWarnings()
{
    static Warnings warnings;
    return warnings;
}

} // namespace

void
RisWarn(const std::string& message, const std::string& topic)
{
    Warnings& warnings = GetWarnings();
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
        std::cerr << "ris: " + bmm::io::OneLine(message) << std::endl;
    }
}

void
RisOnWarning(std::function<void(const std::string&)> handler)
{
    GetWarnings() = {{}, std::move(handler)};
}

void
RisFail(const std::string& cause)
{
    if (g_throwOnError)
    {
        throw bmm::Error(cause);
    }
    NS_FATAL_ERROR(cause);
}

bool
RisThrowOnError(bool enable)
{
    return std::exchange(g_throwOnError, enable);
}

} // namespace ns3
