// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TEST_SCENE_H
#define RIS_TEST_SCENE_H

#include "ris-test.h"

#include "ns3/boolean.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/ris-error.h"
#include "ns3/ris-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

/// A RisHelper with shorthands for placing nodes. While it lives, a user's mistake throws.
class RisTestScene : public RisHelper
{
  public:
    /// The carrier, whose wavelength is 0.1 m.
    static constexpr double CARRIER = 2997924580;
    static constexpr double WAVELENGTH = 0.1;

    RisTestScene()
        : m_threw(RisThrowOnError(true))
    {
        SetSceneAttribute("Frequency", DoubleValue(CARRIER));
    }

    ~RisTestScene() override
    {
        RisThrowOnError(m_threw);
        Simulator::Destroy();
    }

    static Ptr<Node> At(const Vector& position, const Vector& velocity = {})
    {
        const auto node = CreateObject<Node>();
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition(position);
        mobility->SetVelocity(velocity);
        node->AggregateObject(mobility);
        return node;
    }

    static Ptr<MobilityModel> Mobility(Ptr<Node> node)
    {
        return node->GetObject<MobilityModel>();
    }

    /// Elements half a wavelength apart.
    Ptr<RisSurface> Surface(const Vector& position,
                            uint32_t rows,
                            uint32_t columns,
                            const Vector& normal = {1, 0, 0})
    {
        SetSurfaceAttribute("Rows", UintegerValue(rows));
        SetSurfaceAttribute("Columns", UintegerValue(columns));
        SetSurfaceAttribute("RowSpacing", DoubleValue(0.5));
        SetSurfaceAttribute("ColumnSpacing", DoubleValue(0.5));
        SetSurfaceAttribute("Normal", VectorValue(normal));
        return InstallSurfaces(At(position))[0];
    }

    /// Free space, with or without a direct path.
    void FreeSpace(bool direct, const std::string& waves = "spherical")
    {
        SetHopModel("ns3::RisFreeSpaceHopModel", "Waves", StringValue(waves));
        if (!direct)
        {
            SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
        }
    }

    Eigen::MatrixXcd Channel(Ptr<Node> from, Ptr<Node> to, double frequency = CARRIER)
    {
        return GetScene()->GetChannel(GetScene()->GetAntennas(from),
                                      GetScene()->GetAntennas(to),
                                      frequency);
    }

    double GainDb(Ptr<Node> from, Ptr<Node> to, double frequency = CARRIER)
    {
        return Db(Channel(from, to, frequency).squaredNorm());
    }

    /// The paper's cell, with its users on a line.
    NetDeviceContainer Cell(uint32_t count, const Vector& velocity = {})
    {
        InstallSurfaces(At({200, 0, 10}));
        NodeContainer users;
        for (uint32_t k = 0; k < count; ++k)
        {
            users.Add(At({192 + 16.0 * k / count, 25.0 + 3 * (k % 4), 0}, velocity));
        }
        return InstallCell(At({0, 0, 10}), users);
    }

    static double Db(double ratio)
    {
        return 10 * std::log10(ratio);
    }

    static void Advance(Time time)
    {
        Simulator::Stop(time);
        Simulator::Run();
    }

  private:
    bool m_threw;
};

/// The gain in dB of an aligned square surface at the origin that faces +x, from far points.
inline double
RisTestBudget(double side, double frequency, const Vector& a, const Vector& b)
{
    const double area = std::pow(side * 299792458 / frequency / 2, 2);
    const double d1 = a.GetLength();
    const double d2 = b.GetLength();
    return RisTestScene::Db(std::pow(area / (4 * M_PI * d1 * d2), 2) * (a.x / d1) * (b.x / d2));
}

/// Collects the module's warnings while it lives.
class RisTestWarnings : public std::vector<std::string>
{
  public:
    RisTestWarnings()
    {
        RisOnWarning([this](const std::string& message) { push_back(message); });
    }

    ~RisTestWarnings()
    {
        RisOnWarning(nullptr);
    }

    /// Whether one of them holds these words.
    bool Have(const std::string& words) const
    {
        return std::any_of(begin(), end(), [&words](const std::string& message) {
            return message.find(words) != std::string::npos;
        });
    }

    std::string Text() const
    {
        return empty() ? "no warning" : front();
    }
};

/// Connects a function of these arguments to a trace source.
template <class... Arguments, class Function>
bool
RisListen(Ptr<Object> object, const std::string& source, Function function)
{
    return object->TraceConnectWithoutContext(source, Callback<void, Arguments...>(function));
}

} // namespace ns3

#endif // RIS_TEST_SCENE_H
