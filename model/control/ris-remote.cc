// SPDX-License-Identifier: GPL-2.0-only

#include "ris-remote.h"

#include "../io/bmm-text.h"

#include "ns3/simulator.h"

#include <cerrno>
#include <cstdlib>
#include <unistd.h>

namespace ns3
{

bool
RisRemote::IsAskedFor(const char* variable)
{
    return std::getenv(variable) != nullptr;
}

RisRemote::RisRemote(const char* variable)
    : m_variable(variable),
      m_setting(IsAskedFor(variable) ? std::getenv(variable) : "")
{
}

std::string
RisRemote::GetPath(const std::string& file) const
{
    return m_setting.substr(m_setting.find(':') + 1) + "/" + file;
}

void
RisRemote::Ask(const std::string& kind, const std::string& details) const
{
    const int socket = std::atoi(m_setting.c_str());
    const std::string line =
        kind + " " + bmm::io::NumberText(Simulator::Now().GetSeconds()) + " " + details + "\n";
    const auto transfers = [](const auto& call, ssize_t bytes) {
        ssize_t done = 0;
        while ((done = call()) < 0 && errno == EINTR)
        {
        }
        return done == bytes;
    };
    char answer = 0;
    if (!transfers([&] { return write(socket, line.data(), line.size()); }, line.size()) ||
        !transfers([&] { return read(socket, &answer, 1); }, 1))
    {
        throw bmm::Error("the process that " + m_variable + " names does not answer");
    }
}

} // namespace ns3
