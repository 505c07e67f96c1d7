// SPDX-License-Identifier: GPL-2.0-only

// Problem and design files in MAT 5, .npz and Octave's text format.

#include "fuzz-input.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-problem-file.h"

using namespace ns3::bmm;

extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    // MAT 7.3 goes to HDF5, which is not this module's parser.
    if (size >= 128 && (data[124] == 2 || data[125] == 2))
    {
        return 0;
    }
    const std::string path = FuzzFile({data, size});
    ReadOptions options;
    if (size % 4 == 3)
    {
        options.transposed = {"D"};
        options.conjugated = {"Hr"};
    }
    FuzzRead(path, [&] {
        const ProblemFile file(path, options);
        file.InitialPhases(file.Snapshots() - 1);
        ReadDesigns(path, file.Snapshot(file.Snapshots() - 1));
    });
    return 0;
}
