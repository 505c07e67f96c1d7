// SPDX-License-Identifier: GPL-2.0-only

#include "ris-pcap-files.h"

#include "ns3/bmm-output-file.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/ris-error.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

#include <regex>

namespace ns3
{

namespace
{

/// The classic pcap format, little-endian, with times in microseconds.
constexpr uint32_t MAGIC = 0xa1b2c3d4;
constexpr uint32_t VERSION = 2 | 4 << 16;
constexpr uint32_t LONGEST_FRAME = 1 << 18;

std::string
Pack(std::initializer_list<uint32_t> words)
{
    std::string bytes;
    for (const uint32_t word : words)
    {
        for (int shift = 0; shift < 32; shift += 8)
        {
            bytes += static_cast<char>(word >> shift);
        }
    }
    return bytes;
}

/// The pcap file header. ns-3's own writer uses a different snapshot length, so this header also
/// identifies the files that this module wrote.
std::string
FileHeader()
{
    return Pack({MAGIC, VERSION, 0, 0, LONGEST_FRAME, PcapHelper::DLT_EN10MB});
}

void
Append(std::weak_ptr<bmm::OutputFile> weak, Ptr<const Packet> frame)
{
    if (const auto file = weak.lock())
    {
        const int64_t time = Simulator::Now().GetMicroSeconds();
        const uint32_t size = frame->GetSize();
        file->Stream() << Pack({uint32_t(time / 1000000), uint32_t(time % 1000000), size, size});
        frame->CopyData(&file->Stream(), size);
    }
}

} // namespace

RisPcapFiles::RisPcapFiles(const std::string& folder, const NetDeviceContainer& devices)
    : m_folder(folder)
{
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const std::string name = "node-" + std::to_string((*device)->GetNode()->GetId()) + "-" +
                                 std::to_string((*device)->GetIfIndex()) + ".pcap";
        const auto file = m_files[name] =
            RisChecked([&] { return std::make_shared<bmm::OutputFile>(m_folder / name); });
        file->Stream() << FileHeader();
        (*device)->TraceConnectWithoutContext(
            "Sniffer",
            Callback<void, Ptr<const Packet>>(
                [weak = std::weak_ptr(file)](Ptr<const Packet> frame) { Append(weak, frame); }));
    }
}

void
RisPcapFiles::Commit()
{
    RisChecked([this] {
        for (const auto& [name, file] : m_files)
        {
            file->Commit();
        }
        const std::regex own(R"(node-\d+-\d+\.pcap)");
        for (const auto& entry : std::filesystem::directory_iterator(m_folder / "."))
        {
            if (const std::string name = entry.path().filename();
                !m_files.count(name) && std::regex_match(name, own))
            {
                m_folder.RemoveStale(name, FileHeader());
            }
        }
    });
}

} // namespace ns3
