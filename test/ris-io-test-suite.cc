// SPDX-License-Identifier: GPL-2.0-only

#include "ris-test.h"

#include "ns3/bmm-design-file.h"
#include "ns3/bmm-output-file.h"
#include "ns3/bmm-phase-file.h"
#include "ns3/bmm-problem-file.h"
#include "ns3/bmm-table.h"
#include "ns3/ris-command-line.h"
#include "ns3/ris-error.h"

#include <filesystem>
#include <fstream>

using namespace ns3;
using namespace ns3::bmm;

namespace
{

std::string
Save(RisTest& test, const std::string& content)
{
    const std::string path = test.TempFile("table.csv");
    std::ofstream(path, std::ios::binary) << content;
    return path;
}

std::string
Contents(const std::string& path)
{
    std::ostringstream content;
    content << std::ifstream(path, std::ios::binary).rdbuf();
    return content.str();
}

/// Entries that differ from each other, and with `seed`.
Matrix
Filled(Index rows, Index columns, double seed)
{
    Matrix matrix(rows, columns);
    for (Index i = 0; i < matrix.size(); ++i)
    {
        matrix(i) = std::polar(1.0, seed + 0.37 * i * i);
    }
    return matrix;
}

/// Uses all that a Problem can hold. Levels change, and hops appear, after the first snapshot.
Problem
RichProblem(int snapshot)
{
    Problem problem;
    problem.surfaces = {{2, {{1, Complex(0, 0.5)}}}, {3, {{}, 0.2, 1.5, 1}}};
    const Transmitter limited{2, 1.0 + snapshot, {{Matrix::Identity(2, 2), 0.5}}};
    const Transmitter single{1, 3, {{Matrix::Ones(1, 1), 0.25}}};
    problem.resources.resize(2);
    problem.resources[0].transmitters = {single, limited};
    problem.resources[0].links = {{1, 2, 2, 0.1, snapshot < 2 ? 1.0 : 2.0}, {0, 1, 1, 0.2, 0}};
    problem.resources[1].transmitters = {limited};
    problem.resources[1].links = {{0, 1, 1, 0.3 + snapshot, 2}};
    double seed = 10 * snapshot;
    for (Resource& resource : problem.resources)
    {
        const Index rows = resource.links.size() == 2 ? 3 : 1;
        const Index columns = resource.transmitters.size() + 1;
        resource.direct = Filled(rows, columns, ++seed);
        resource.toSurfaces = Filled(5, columns, ++seed);
        resource.fromSurfaces = Filled(rows, 5, ++seed);
        if (snapshot > 0)
        {
            resource.between = {{1, 0, Filled(2, 3, ++seed)}};
        }
    }
    return problem;
}

Problem
BareProblem(int snapshot)
{
    return {{}, {{{{2, 1, {}}}, {{}}, Filled(1, 2, snapshot), Matrix(0, 2), Matrix(1, 0), {}}}};
}

void
List(std::vector<Complex>& numbers, const Matrix& matrix)
{
    numbers.emplace_back(matrix.rows(), matrix.cols());
    numbers.insert(numbers.end(), matrix.data(), matrix.data() + matrix.size());
}

/// Every number in a problem.
std::vector<Complex>
Listed(const Problem& problem)
{
    std::vector<Complex> numbers;
    for (const auto& [elements, set] : problem.surfaces)
    {
        numbers.insert(numbers.end(),
                       {double(elements), set.minAmplitude, set.exponent, set.offset});
        numbers.insert(numbers.end(), set.values.begin(), set.values.end());
    }
    for (const Resource& resource : problem.resources)
    {
        for (const auto& [antennas, power, constraints] : resource.transmitters)
        {
            numbers.emplace_back(antennas, power);
            for (const auto& [form, limit] : constraints)
            {
                numbers.emplace_back(limit);
                List(numbers, form);
            }
        }
        for (const auto& [transmitter, antennas, streams, noise, weight] : resource.links)
        {
            numbers.insert(numbers.end(),
                           {double(transmitter), double(antennas), double(streams), noise, weight});
        }
        List(numbers, resource.direct);
        List(numbers, resource.toSurfaces);
        List(numbers, resource.fromSurfaces);
        for (const auto& [from, to, gain] : resource.between)
        {
            numbers.emplace_back(from, to);
            List(numbers, gain);
        }
    }
    return numbers;
}

void
ProblemsComeBack(RisTest& test)
{
    for (const char* name : {"problem.mat", "problem.NPZ"})
    {
        for (auto make : {RichProblem, BareProblem})
        {
            ProblemWriter writer(test.TempFile(name));
            for (int s = 0; s < 3; ++s)
            {
                writer.Append(make(s));
            }
            test.Throws(
                [&] { writer.Append((make == RichProblem ? BareProblem : RichProblem)(0)); },
                "snapshot 4 has other links");
            writer.Commit();
            const ProblemFile file(test.TempFile(name));
            test.True(file.Snapshots() == 3 && file.InitialPhases(2).size() == 0, name);
            for (int s = 0; s < 3; ++s)
            {
                test.True(Listed(file.Snapshot(s)) == Listed(make(s)), name);
            }
            test.Throws([&] { file.Snapshot(3); }, "no snapshot 4");
        }
    }
    test.True(Contents(test.TempFile("problem.NPZ")).substr(0, 2) == "PK", "the format");
    test.Throws([&] { ProblemWriter(test.TempFile("none.mat")).Commit(); }, "no snapshot");
}

void
DesignsComeBack(RisTest& test)
{
    const Problem problem = RichProblem(0);
    Result result;
    result.design = {{Filled(3, 3, 1), Filled(2, 1, 2)}, Filled(5, 1, 3)};
    result.rates = Eigen::VectorXd::Ones(3);
    const auto roundTrip = [&](const std::string& path) {
        DesignWriter writer(path);
        writer.Append(problem, result);
        writer.Append(problem, result);
        writer.Commit();
        return ReadDesigns(path, problem);
    };
    test.Throws([&] { roundTrip(test.TempFile("design.mat")); }, "outside each link's own");
    Matrix& w = result.design.precoders[0];
    w(0, 0) = w(0, 1) = w(1, 2) = w(2, 2) = 0;
    for (const char* name : {"design.mat", "design.npz"})
    {
        const auto designs = roundTrip(test.TempFile(name));
        test.True(designs.size() == 2 && designs[1].precoders == result.design.precoders &&
                      designs[1].theta == result.design.theta,
                  name);
        test.Throws([&] { ReadDesigns(test.TempFile(name), BareProblem(0)); },
                    "W is 3x4x2 but should be 2x1");
    }
    test.Throws([&] { DesignWriter(test.TempFile("x")).Append(BareProblem(0), result); }, "sizes");

    DesignWriter mixed(test.TempFile("mixed.mat"));
    mixed.Append(problem, result);
    Problem star = problem;
    star.surfaces[0] = {problem.surfaces[0].elements, {}, "star"};
    result.design.theta = Filled(result.design.theta.size() + star.surfaces[0].elements, 1, 3);
    test.Throws([&] { mixed.Append(star, result); },
                "only some of its designs would have theta_back");
}

void
EveryCutIsNoticed(RisTest& test)
{
    for (const char* name : {"whole.mat", "whole.npz"})
    {
        const std::string path = test.TempFile(name);
        ProblemWriter writer(path);
        writer.Append(RichProblem(0));
        writer.Append(RichProblem(1));
        writer.Commit();
        for (size_t size = std::filesystem::file_size(path); size-- > 0;)
        {
            std::filesystem::resize_file(path, size);
            test.Throws([&] { ProblemFile{path}; }, name);
        }
    }
}

void
OutputAppearsWhole(RisTest& test)
{
    const std::string path = Save(test, "earlier");
    OutputFile(path).Stream() << "abandoned";
    test.True(Contents(path) == "earlier", "an earlier file stays");

    const std::string link = test.TempFile("link");
    std::filesystem::create_symlink("table.csv", link);
    OutputFile file(link);
    const std::string content(200000, 'x');
    file.Stream() << content << std::flush;
    test.True(Contents(path) == "earlier", "it stays until the commit");
    file.Commit();
    test.True(Contents(path) == content && std::filesystem::is_symlink(link), "a link is followed");
    const std::filesystem::directory_iterator files(std::filesystem::path(path).parent_path());
    test.True(std::distance(begin(files), end(files)) == 2, "nothing else is left");
    test.Throws([&] { OutputFile{path + "/below"}; }, "below: cannot be written");
}

void
SpreadsheetsAreRead(RisTest& test)
{
    const auto wide = [](const std::string& text, size_t width, size_t place) {
        std::string bytes(text.size() * width, 0);
        for (size_t i = 0; i < text.size(); ++i)
        {
            bytes[i * width + place] = text[i];
        }
        return bytes;
    };
    RisOnWarning([](const std::string&) {}); // of the column of notes
    const std::string clean = "phase_deg,amplitude\n-90,0.5\n12.5,1\n";
    for (const std::string& content : std::vector<std::string>{
             clean,
             "\xEF\xBB\xBFphase_deg,amplitude\r\n-90,0.5\r\n12.5,1",
             "\xFF\xFE" + wide("phase_deg\tamplitude\r\n-90\t0,5\r\n12,5\t1\r\n", 2, 0),
             "\xFE\xFF" + wide(clean, 2, 1),
             wide(clean, 4, 0),
             "Cell 7, measured;;\n;;\nAMPLITUDE;Note;Phase (\xB0)\n0,5;\"a;\n\"\"b\"\"\";-90\n"
             ";;\n1;;12,5\n",
             "\"Phase [deg]\" , Amplitude,\r\xE2\x88\x92"
             "90,\"0,5\",\r\r+1.25E1,1,\r"})
    {
        const auto values = ReadElementTable(Save(test, content)).values;
        test.True(values.size() == 2, "rows");
        test.Near(std::abs(values.at(0) - Complex(0, -0.5)), 0, 1e-15, "the first state");
        test.Near(std::arg(values.at(1)), 12.5 * M_PI / 180, 1e-15, "the second state");
    }
    RisOnWarning(nullptr);
    const Table table = ReadTable(Save(test, "title\n\nX\n1,5\n\n2\n"), {{{"x"}}, {{"y"}, false}});
    test.True(table.columns.at("x") == std::vector{1.5, 2.0} && !table.Has("y"), "one column");
    test.True(table.lines == std::vector<size_t>{4, 6}, "line numbers");
    const Table plain = ReadTable(Save(test, "x,y\n-,[-]\n1,2\n"), {{{"x"}}, {{"y"}}});
    test.True(plain.columns.at("y") == std::vector{2.0}, "a row of dashes for units");
}

void
HeadingsAndUnits(RisTest& test)
{
    std::vector<std::string> warnings;
    RisOnWarning([&warnings](const std::string& message) { warnings.push_back(message); });
    // Each table has one state, 0.5 at -180 degrees, and the warning that is due.
    for (const auto& [content, warning] : std::vector<std::pair<std::string, std::string>>{
             {"Phase (degrees),Amplitude (linear)\n-180,0.5\n", ""},
             {"Reflection phase [rad],Magnitude\n-3.14159265,0.5\n", ""},
             {"Phase shift in radians;|S11| (dB)\n-3,14159265;-6,0206\n", ""},
             {"Phase (deg),|S11|\n-180,0.5\n", ""},
             {"|\xCE\x93|,phase_deg (\xC2\xB0)\n0.5,-180\n", ""},
             {"S11 (deg),S11 (dB)\n-180,-6.0206\n", ""},
             {"Phase / \xCF\x80,Amplitude (%)\n-1,50\n", ""},
             {"Angle,Mag\n[\xC2\xB0],[dB]\n-180,-6.0206\n", ""},
             {"phase,amplitude\n-180\xC2\xB0,-6.0206 dB\n", ""},
             {"phase,amplitude\n-180,0.5\n", "is read in degrees"},
             {"phase,amplitude\n-3.14159265,0.5\n", "is read in radians"},
             {"Angle (deg),Phase (deg),amplitude,Magnitude,\n30,-180,0.5,1,\n",
              "the columns 'Angle (deg)', 'Magnitude' are not read"}})
    {
        warnings.clear();
        const auto values = ReadElementTable(Save(test, content)).values;
        test.Near(std::abs(values.at(0) + 0.5), 0, 1e-6, content);
        test.True(warning.empty()
                      ? warnings.empty()
                      : warnings.size() == 1 && warnings[0].find(warning) != std::string::npos,
                  "the warnings for " + content);
    }
    warnings.clear();
    const auto read = [&](const std::string& heading, const std::string& values) {
        return ReadPhases(Save(test, "Row,Col,Phase (deg)," + heading + "\n1,1," + values + "\n"),
                          1,
                          1)[0];
    };
    test.True(read("Amplitude (linear)", "0,0.5") == 0.5 && warnings.empty(), "a phase file");
    test.True(read("Loss", "0,3") == 1.0 && warnings.size() == 1, "a column that is not read");
    read("amplitude", "3.14,1");
    test.True(warnings.back().find("look like radians") != std::string::npos, "doubtful degrees");
    RisOnWarning(nullptr);
}

void
BadTablesAreNamed(RisTest& test)
{
    for (const auto& row : std::vector<std::pair<std::string, std::string>>{
             {"", "no header line names the column phase_deg"},
             {"phase_deg,loss\n0,1\n", "line 1: the header lacks the column amplitude"},
             {"phase,amplitude\n0,1\n1,1\n", "the column for phase_deg names no unit"},
             {"phase_deg,amplitude\nrad,-\n0,1\n", "line 2: phase_deg is given in rad"},
             {"phase,amplitude\n0 rad,1\n90 deg,1\n", "line 3: phase_deg is given in deg"},
             {"phase_deg,amplitude\n0,1\n180,90%\n", "line 2: amplitude has no unit"},
             {"phase_deg,Magnitude\xC2\xB2\n0,0.25\n", "lacks the column amplitude"},
             {"phase_deg,amplitude\n0,1 deg\n", "amplitude is given in deg"},
             {"phase_deg,amplitude\n90 V,1\n", "phase_deg is '90 V'"},
             {"Phase (rad),Phase (degrees),amplitude\n0,0,1\n", "more than one column"},
             {"phase_deg,amplitude,amplitude_db\n0,1,0\n", "more than one column"},
             {"phase_deg,amplitude\n", "no rows"},
             {"phase_deg,amplitude\n0,1\n12,5,0,9\n", "line 3 has more cells"},
             {"phase_deg,amplitude\n0,1\n90\n", "line 3: amplitude is ''"},
             {"phase_deg,amplitude\nNaN,1\n", "line 2: phase_deg is 'NaN'"},
             {"phase_deg,amplitude\n0,\"1\n", "line 2 opens a quote"},
             {"phase_deg;amplitude\n1.080;0,5\n", "'1.080', where the mark may be"},
             {"phase_deg\tamplitude\n1,080\t1\n", "'1,080', where the mark may be"},
             {"phase_deg,amplitude\n0,-3\n", "looks like decibels"},
             {"phase_deg,amplitude_db\n0,3\n", "at most 0 dB"},
             {"PK\3\4", "save the sheet as CSV"}})
    {
        test.Throws([&] { ReadElementTable(Save(test, row.first)); }, row.second);
    }
}

void
PhasesComeBack(RisTest& test)
{
    const std::string path = test.TempFile("phases.csv");
    const Vector theta = 0.75 * Filled(6, 1, 0);
    WritePhases(path, theta, 2, 3);
    test.Near((ReadPhases(path, 2, 3) - theta).norm(), 0, 1e-14, "the round trip");
    test.Throws([&] { ReadPhases(path, 3, 2); }, "line 4: column is 3");
    test.Throws([&] { ReadPhases(path, 3, 3); }, "row 3, column 1 is missing");
    const std::string typed = "column,row,phase_deg\n1,2,90\n2,2,0\n2,1,180\n1,1,0\n";
    const Vector read = ReadPhases(Save(test, typed), 2, 2);
    test.Near(std::abs(read[1] + 1.0) + std::abs(read[2] - Complex(0, 1)), 0, 1e-15, "the order");
    test.Throws([&] { ReadPhases(Save(test, typed + "2,1,0\n"), 2, 2); }, "on line 4 already");
}

void
CommandLineSetsValues(RisTest& test)
{
    bool flag = false;
    int offset = 0;
    uint64_t large = 0;
    std::optional<double> duration;
    std::string text;
    std::string word = "a";
    RisCommandLine cmd(__FILE__, "");
    cmd.AddValue("flag", "", flag);
    cmd.AddValue("offset", "", offset, -5, 5);
    cmd.AddValue("large", "", large);
    cmd.AddValue("duration", "", duration, 0);
    cmd.AddValue("text", "", text);
    cmd.AddChoice("word", "", word, {"a", "b"});
    const auto parse = [&cmd](std::vector<std::string> words) {
        std::vector<char*> argv{nullptr};
        for (auto& argument : words)
        {
            argv.push_back(argument.data());
        }
        cmd.Parse(argv.size(), argv.data());
    };
    parse({"--flag=True", "--offset=-4.0", "--duration=", "--text=a b=c", "--RngRun=9"});
    test.True(flag && offset == -4 && !duration && text == "a b=c", "the values");
    test.True(RngSeedManager::GetRun() == 9, "the run");
    test.True(cmd.WasGiven("offset") && !cmd.WasGiven("duration") && !cmd.WasGiven("word"),
              "given");
    parse({"--large=9007199254740993", "--duration=0.1", "--word=b"});
    test.True(large == 9007199254740993U && duration == 0.1 && word == "b", "more values");
    test.Throws([&] { parse({"--offset=6"}); }, "--offset=6: it must be at most 5");
    test.Throws([&] { parse({"--word=c"}); }, "--word=c: it is not one of a, b");
    test.Throws([&] { parse({"--flag=maybe"}); }, "--flag=maybe");
}

RisTestSuite g_suite("ris-io",
                     {{"problems come back from their files", ProblemsComeBack},
                      {"designs come back from their files", DesignsComeBack},
                      {"every cut of a written file is noticed", EveryCutIsNoticed},
                      {"an output appears whole", OutputAppearsWhole},
                      {"tables from spreadsheets are read", SpreadsheetsAreRead},
                      {"headings and units are read", HeadingsAndUnits},
                      {"bad tables are named", BadTablesAreNamed},
                      {"phases come back from their file", PhasesComeBack},
                      {"the command line sets values", CommandLineSetsValues}});

} // namespace
