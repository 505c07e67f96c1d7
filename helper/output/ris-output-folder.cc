// SPDX-License-Identifier: GPL-2.0-only

#include "ris-output-folder.h"

#include "ns3/bmm-problem.h"

#include <exception>
#include <fstream>
#include <set>
#include <unistd.h>

namespace ns3
{

namespace
{

namespace fs = std::filesystem;

std::set<const RisOutputFolder*>&
GetOpenFolders()
{
    // Never freed, so that it outlives any RisOutputFolder with static storage duration.
    static auto* folders = new std::set<const RisOutputFolder*>;
    return *folders;
}

std::terminate_handler g_nextHandler = nullptr;

} // namespace

RisOutputFolder::RisOutputFolder(const std::string& path)
{
    std::error_code error;
    m_path = path;
    for (fs::path part = fs::absolute(m_path, error);
         part.has_relative_path() && !fs::exists(part, error);
         part = part.parent_path())
    {
        m_made.push_back(part);
    }
    m_hadRun = fs::exists(m_path / "flows.csv", error);
    fs::create_directories(m_path, error);
    if (error)
    {
        RemoveIfEmpty();
        throw bmm::Error(path + ": cannot make the folder: " + error.message());
    }
    // ns-3 ends a failed run by std::terminate, which runs no destructor.
    if (!g_nextHandler)
    {
        g_nextHandler = std::set_terminate(&OnTerminate);
    }
    GetOpenFolders().insert(this);
}

RisOutputFolder::~RisOutputFolder()
{
    GetOpenFolders().erase(this);
    RemoveIfEmpty();
}

void
RisOutputFolder::OnTerminate()
{
    for (const RisOutputFolder* folder : GetOpenFolders())
    {
        folder->RemoveIfEmpty();
    }
    g_nextHandler();
}

void
RisOutputFolder::RemoveIfEmpty() const
{
    for (const auto& part : m_made)
    {
        rmdir(part.c_str());
    }
}

fs::path
RisOutputFolder::operator/(const std::string& name) const
{
    return m_path / name;
}

void
RisOutputFolder::RemoveStale(const std::string& name, const std::string& signature) const
{
    std::error_code ignored;
    if (!m_hadRun || !fs::is_regular_file(m_path / name, ignored))
    {
        return;
    }
    std::string start(signature.size(), '\0');
    std::ifstream(m_path / name, std::ios::binary).read(start.data(), start.size());
    if (start == signature)
    {
        fs::remove(m_path / name, ignored);
    }
}

} // namespace ns3
