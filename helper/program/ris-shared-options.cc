// SPDX-License-Identifier: GPL-2.0-only

// The options of the optimizer and of the file readers, which many programs share. They need no
// ns-3.

#include "../../model/io/bmm-text.h"
#include "ris-command-line.h"

#include "ns3/bmm-file-limits.h"
#include "ns3/bmm-names.h"

namespace ns3
{
namespace
{

namespace io = bmm::io;

template <class Choice>
void
AddNamed(RisCommandLine& commandLine, const char* name, const std::string& help, Choice& choice)
{
    std::vector<std::string> words;
    for (const auto& named : bmm::Names<Choice>())
    {
        words.push_back(named.second);
    }
    commandLine.AddOption(name,
                          help + ": " + io::Join(words, ", "),
                          bmm::NameOf(choice),
                          [&choice, words](const std::string& word) {
                              io::CheckChoice(word, words);
                              choice = bmm::Named<Choice>(word);
                          });
}

void
AddNameSet(RisCommandLine& commandLine,
           const char* name,
           const char* help,
           std::set<std::string>& names)
{
    commandLine.AddOption(name,
                          help,
                          io::Join({names.begin(), names.end()}, ","),
                          [&names](const std::string& text) {
                              const auto words = io::Split(text, ",");
                              names.insert(words.begin(), words.end());
                          });
}

std::string
PairsText(const std::map<std::string, std::string>& pairs, char separator)
{
    std::vector<std::string> words;
    for (const auto& [key, value] : pairs)
    {
        words.push_back(key + separator + value);
    }
    return io::Join(words, ",");
}

void
ParsePairs(const std::string& text,
           char separator,
           const std::string& example,
           std::map<std::string, std::string>& pairs)
{
    for (const auto& pair : io::Split(text, ","))
    {
        const size_t at = pair.find(separator);
        if (at == std::string::npos)
        {
            io::Refuse(io::Quoted(pair) + " is not a pair like " + example);
        }
        pairs[std::string(io::Trim(pair.substr(0, at)))] = io::Trim(pair.substr(at + 1));
    }
}

void
AddCounts(RisCommandLine& commandLine,
          const char* name,
          const std::string& help,
          std::vector<bmm::Index>& counts)
{
    std::vector<std::string> words;
    for (bmm::Index count : counts)
    {
        words.push_back(std::to_string(count));
    }
    commandLine.AddOption(
        name,
        help + " in the file, as one number or a list; overrides the file's",
        io::Join(words, ","),
        [&counts](const std::string& text) {
            counts.clear();
            for (const auto& word : io::Split(text, ","))
            {
                counts.push_back(static_cast<bmm::Index>(
                    RisCommandLine::ParseNumber(word, 1, bmm::limits::ANTENNAS, true)));
            }
        });
}

} // namespace

bool
RisOptimizerOptions::WasGiven(const std::string& option) const
{
    return given && given->count(option) > 0;
}

void
RisOptimizerOptions::AddTo(RisCommandLine& commandLine)
{
    given = commandLine.m_given;
    AddNamed(commandLine, "objective", "Objective", objective);
    AddNamed(commandLine, "method", "Optimization method", solver.method);
    AddNamed(commandLine, "power", "Type of transmit power constraint", power);
    AddNamed(commandLine,
             "precoder-step",
             "Precoder update in each iteration of the paper's methods",
             solver.precoderStep);
    commandLine.AddValue("bits",
                         "Phase resolution, in bits; 0 for continuous phases",
                         bits,
                         0,
                         bmm::MOST_PHASE_BITS);
    commandLine.AddValue("starts",
                         "Number of starting points; the best result is kept",
                         solver.starts,
                         1,
                         100000);
    commandLine.AddValue("iterations",
                         "Iteration limit per starting point; 0 for the method's default",
                         solver.iterations);
    commandLine.AddValue("tolerance",
                         "Relative improvement at which to stop; empty for the method's default",
                         solver.tolerance,
                         0);
    commandLine.AddAllUnlessTaken([&] {
        constexpr double MOST_DB = 300;
        commandLine.AddValue("target-sinr",
                             "SINR that the objective minpower gives every link, in dB",
                             targetSinrDb,
                             -MOST_DB,
                             MOST_DB);

        commandLine.AddValue("efficiency",
                             "Share of the power that an amplifier draws which it sends out",
                             consumption.efficiency,
                             bmm::Consumption::LEAST_EFFICIENCY,
                             1);
        commandLine.AddValue("static-power",
                             "Power that the system draws whatever it sends, in W",
                             consumption.staticPower,
                             0);
        commandLine.AddValue("element-power",
                             "Power that each element of a surface draws, in W",
                             consumption.elementPower,
                             0);
    });
}

void
RisAddReadOptions(RisCommandLine& commandLine, bmm::ReadOptions& options)
{
    commandLine.AddOption(
        "variables",
        "Names of the variables in the file, such as Hd=D,G=H,Hr=G for SimRIS",
        PairsText(options.variables, '='),
        [&options](const std::string& text) { ParsePairs(text, '=', "Hd=D", options.variables); });
    commandLine.AddAllUnlessTaken([&] {
        commandLine.AddOption(
            "axes",
            "What each axis of a variable is, such as Hd:snapshot/rx/tx,G:element/tx",
            PairsText(options.axes, ':'),
            [&options](const std::string& text) {
                ParsePairs(text, ':', "G:element/tx", options.axes);
            });
        AddCounts(commandLine, "rx-antennas", "Antennas of each receiver", options.rxAntennas);
        AddCounts(commandLine, "tx-antennas", "Antennas of each transmitter", options.txAntennas);
        AddCounts(commandLine, "streams", "Streams of each link", options.streams);
    });
    AddNameSet(commandLine,
               "transpose",
               "Channel matrices that the file stores transposed, such as G,Hr",
               options.transposed);
    AddNameSet(commandLine,
               "conjugate",
               "Variables that the file stores conjugated, such as Hd,Hr",
               options.conjugated);
    constexpr double MOST_DBM = 1000;
    commandLine.AddValue("power-dbm",
                         "Power of each transmitter, in dBm; overrides the file's",
                         options.powerDbm,
                         -MOST_DBM,
                         MOST_DBM);
    commandLine.AddValue("noise-dbm",
                         "Noise power per receive antenna, in dBm; overrides the file's",
                         options.noiseDbm,
                         -MOST_DBM,
                         MOST_DBM);
}

} // namespace ns3
