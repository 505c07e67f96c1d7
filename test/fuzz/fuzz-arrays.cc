// SPDX-License-Identifier: GPL-2.0-only

// Problem and design files in MAT 5, .npz, .npy and Octave's text format, with several sets of
// options.

#include "fuzz-input.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-problem-file.h"

using namespace ns3::bmm;

extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    // MAT 7.3 and HDF5 go to a library, which is not this module's parser.
    if ((size >= 128 && (data[124] == 2 || data[125] == 2)) ||
        std::string_view(data, size).find("\x89HDF") != std::string_view::npos)
    {
        return 0;
    }
    const std::string path = FuzzFile({data, size});
    // A .npy file's array is named as the file.
    const std::string own = path.substr(path.rfind('/') + 1);
    std::vector<ReadOptions> choices(6);
    choices[1].transposed = {"D"};
    choices[1].conjugated = {"Hr", "theta"};
    choices[2].axes = {{"Hd", "rx/tx/link/transmitter"},
                       {"G", "element/tx/transmitter"},
                       {"Hr", "rx/element/link"},
                       {"W", "tx/stream/link"}};
    choices[3].axes = {{"Hd", "snapshot/tx/part"},
                       {"G", "1/element/surface"},
                       {"theta", "element/element"}};
    choices[4].variables = {{"Hd", ""}, {"cascade", "G"}};
    choices[5].variables = {{"Hd", own}, {"G", ""}, {"Hr", ""}};
    choices[5].powerDbm = choices[5].noiseDbm = 0;
    for (const ReadOptions& options : choices)
    {
        FuzzRead(path, [&] {
            const ProblemFile file(path, options);
            file.InitialPhases(file.Snapshots() - 1);
            file.Describe();
            DesignFile(path, file, options).Describe();
            ReadDesigns(path, file.Snapshot(file.Snapshots() - 1));
        });
    }
    return 0;
}
