// SPDX-License-Identifier: GPL-2.0-only

// Hops from tables of rays and from matrix-based models, against closed forms and each other.

#include "ris-test-radio.h"

#include "ns3/names.h"
#include "ns3/parabolic-antenna-model.h"
#include "ns3/ris-matrix-hop-model.h"

#include <fstream>

using namespace ns3;

namespace
{

using Scene = RisTestScene;

constexpr double SPEED_OF_LIGHT = 299792458;
constexpr double OFFSET = 20e6; ///< Hz above the carrier
constexpr const char* HEADER =
    "from,to,gain_db,phase_deg,delay_ns,departure_azimuth_deg,"
    "departure_elevation_deg,arrival_azimuth_deg,arrival_elevation_deg\n";

/// The row of the line of sight in free space. `delay` replaces its own, in ns.
std::string
Sight(const std::string& names,
      const Vector& from,
      const Vector& to,
      std::optional<double> delay = {})
{
    const Vector way = to - from;
    const double length = way.GetLength();
    const double azimuth = std::atan2(way.y, way.x) * 180 / M_PI;
    const double elevation = std::asin(way.z / length) * 180 / M_PI;
    std::ostringstream row;
    row.precision(15);
    row << names << ',' << 2 * Scene::Db(Scene::WAVELENGTH / (4 * M_PI * length)) << ','
        << -360 * length / Scene::WAVELENGTH << ',' << delay.value_or(1e9 * length / SPEED_OF_LIGHT)
        << ',' << azimuth << ',' << elevation << ',' << azimuth + 180 << ',' << -elevation << '\n';
    return row.str();
}

std::string
Write(RisTest& t, const std::string& text, const std::string& name = "rays.csv")
{
    std::string path = t.TempFile(name);
    std::ofstream(path) << text;
    return path;
}

/// Two arrays and a surface, whose nodes have the ids 0, 1 and 2.
struct Layout
{
    Layout()
    {
        scene.GetScene()->SetAntennas(
            from,
            CreateObjectWithAttributes<RisArray>("Columns", UintegerValue(3)));
        surface->SteerToPoint(a, b);
    }

    /// The end-to-end channel off the carrier, with a tilted phased array at the receiver.
    Eigen::MatrixXcd GetChannel()
    {
        const auto own = scene.GetScene();
        return own->GetChannel(own->GetAntennas(from),
                               own->GetAntennas(to, array),
                               Scene::CARRIER + OFFSET);
    }

    Scene scene;
    const Vector a{400, 150, 90};
    const Vector b{250, -300, -40};
    Ptr<Node> from{Scene::At(a)};
    Ptr<Node> to{Scene::At(b)};
    Ptr<RisSurface> surface{scene.Surface({}, 6, 5)};
    Ptr<PhasedArrayModel> array{RisTestArray(2, 2, 2, 0.3, 0.4)};
};

/// A ray keeps its gain across the band, whereas each hop of free space weakens with the frequency.
Eigen::MatrixXcd
InFreeSpace(bool direct)
{
    const double perHop = 1 + OFFSET / Scene::CARRIER;
    Layout layout;
    layout.scene.FreeSpace(false, "plane");
    const Eigen::MatrixXcd reflected = layout.GetChannel();
    layout.scene.FreeSpace(direct, "plane");
    return perHop * (layout.GetChannel() - reflected) + perHop * perHop * reflected;
}

/// However the rays are listed, they give the channel of free space.
void
RaysOfFreeSpace(RisTest& t)
{
    for (const bool direct : {false, true})
    {
        const Eigen::MatrixXcd expected = InFreeSpace(direct);
        for (const int form : {0, 1, 2, 3})
        {
            RisTestWarnings warnings;
            Layout layout;
            const auto delay = form == 3 ? std::optional(0.0) : std::nullopt;
            std::string rows = Sight("0,2", layout.a, {}, delay);
            rows += form != 1 ? Sight("2,1", {}, layout.b, delay) : "";
            rows += form == 1 || form == 2 ? Sight("1,2", layout.b, {}) : "";
            rows += direct ? Sight("1,0", layout.b, layout.a, delay) : "";
            layout.scene.SetHopModel("ns3::RisRayHopModel",
                                     "Rays",
                                     StringValue(Write(t, HEADER + rows)));
            t.AtMost((layout.GetChannel() - expected).norm(),
                     1e-4 * expected.norm(),
                     "form " + std::to_string(form));
            t.True(direct ? warnings.empty() : warnings.Have("no rays between '0' and '1'"),
                   warnings.Text());
        }
    }
}

/// A sector hears a ray from its front in full, and one from behind 20 dB down.
void
EachRayHasItsOwnDirection(RisTest& t)
{
    Scene scene;
    const auto from = Scene::At({});
    const auto to = Scene::At({3, 0, 0});
    Names::Add("roof", from);
    Names::Add("street", to);
    scene.SetHopModel(
        "ns3::RisRayHopModel",
        "Rays",
        StringValue(Write(
            t,
            HEADER + std::string(
                         "roof,street,-60,0,10,0,0,180,0\nroof,street,-66,90,35,180,0,180,0\n"))));
    const auto sector =
        CreateObjectWithAttributes<ParabolicAntennaModel>("Orientation", DoubleValue(180));
    const auto own = scene.GetScene();
    const double offset = 5e6;
    const std::complex<double> expected =
        std::polar(1e-4, -2 * M_PI * offset * 10e-9) +
        std::polar(std::pow(10, -3.3), M_PI / 2 - 2 * M_PI * offset * 35e-9);
    const auto channel = own->GetChannel(own->GetAntennas(from, sector),
                                         own->GetAntennas(to),
                                         Scene::CARRIER + offset);
    t.AtMost(std::abs(channel(0) - expected), 1e-12, "the sum of both rays");
    Names::Clear();
}

void
BadTables(RisTest& t)
{
    const std::string nodes =
        "name,role,x,y,z,normal_x,normal_y,normal_z\nap,transmitter,5,0,0,,,\n";
    const std::string ray = "ap,ue,-60,0,10,0,0,180,0\n";
    const std::string user = "ue,receiver,8,0,0,,,\n";
    for (const auto& [moreNodes, rays, words] :
         {std::tuple<std::string, std::string, std::string>{
              "",
              ray,
              "line 2: the ray from 'ap' to 'ue' names the unknown node 'ue'"},
          {user + user, ray, "line 4: an earlier node is called 'ue'"},
          {"ue,relay,8,0,0,,,\n", ray, "the role 'relay'"},
          {"ue,surface,8,0,0,,,\n", ray, "needs its normal_x"},
          {",receiver,8,0,0,,,\n", ray, "name is empty"},
          {user, "ap,ue,60,0,10,0,0,180,0\n", "loss_db"},
          {user, "ap,ue,-60,0,-1,0,0,180,0\n", "negative delay"},
          {user, "ap,ue,-60,0,10,0,120,180,0\n", "beyond the pole"},
          {user, "ap,ap,-60,0,10,0,0,180,0\n", "ends where it starts"}})
    {
        Scene scene;
        t.Throws(
            [&, more = moreNodes, rows = rays] {
                scene.InstallRayTables(Write(t, nodes + more, "nodes.csv"),
                                       Write(t, HEADER + rows));
            },
            words);
    }
}

/// Free space as a model of someone else's would give it: one matrix, with the path loss in it.
class SightModel : public MatrixBasedChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::RisTestSightModel").SetParent<Object>();
        return tid;
    }

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> a,
                                        Ptr<const MobilityModel> b,
                                        Ptr<const PhasedArrayModel> s,
                                        Ptr<const PhasedArrayModel> u) override
    {
        const auto matrix = Create<ChannelMatrix>();
        matrix->m_antennaPair = {s->GetId(), u->GetId()};
        const Eigen::Vector3d way = RisToEigen(b->GetPosition() - a->GetPosition());
        const Eigen::RowVector2d sent =
            RisGetField(*s, Angles(b->GetPosition(), a->GetPosition()), 0);
        const Eigen::RowVector2d heard =
            RisGetField(*u, Angles(a->GetPosition(), b->GetPosition()), 0);
        const double amplitude = (sent[0] * heard[0] - sent[1] * heard[1]) *
                                 (lossless ? 1 : Scene::WAVELENGTH / (4 * M_PI * way.norm()));
        const Eigen::Index rows = RisCountElements(*u);
        const Eigen::Index columns = RisCountElements(*s);
#if RIS_NS3_RELEASE >= 38
        matrix->m_channel = Complex3DVector(rows, columns, 1);
        const auto entry = [&](size_t i, size_t j) -> auto&
        {
            return matrix->m_channel(i, j, 0);
        };
#else
        matrix->m_channel.assign(rows, Complex2DVector(columns, {0}));
        const auto entry = [&](size_t i, size_t j) -> auto&
        {
            return matrix->m_channel[i][j][0];
        };
#endif
        for (Eigen::Index i = 0; i < rows * columns; ++i)
        {
            const Vector nearer = s->GetElementLocation(i / rows) - u->GetElementLocation(i % rows);
            entry(i % rows, i / rows) =
                amplitude * std::polar(1.0, 2 * M_PI * RisToEigen(nearer).dot(way.normalized()));
        }
        return matrix;
    }

    Ptr<const ChannelParams> GetParams(Ptr<const MobilityModel> a,
                                       Ptr<const MobilityModel> b) const override
    {
        const auto params = Create<ChannelParams>();
        params->m_delay = {a->GetDistanceFrom(b) / SPEED_OF_LIGHT / delayUnit};
        for (const Angles& toward : {Angles(a->GetPosition(), b->GetPosition()),
                                     Angles(b->GetPosition(), a->GetPosition())})
        {
            params->m_angle.push_back({toward.GetAzimuth() * 180 / M_PI});
            params->m_angle.push_back({toward.GetInclination() * 180 / M_PI});
        }
        return params;
    }

    double delayUnit{1};
    bool lossless{false};
};

void
MatricesOfFreeSpace(RisTest& t)
{
    for (const bool direct : {false, true})
    {
        const Eigen::MatrixXcd expected = InFreeSpace(direct);
        for (const auto& [steering, unit] :
             {std::pair{"model", 1.0}, {"angles", 1.0}, {"auto", 1e-9}})
        {
            RisTestWarnings warnings;
            Layout layout;
            const auto model = CreateObject<SightModel>();
            model->delayUnit = unit;
            layout.scene.SetHopModel("ns3::RisMatrixHopModel",
                                     "ChannelModel",
                                     PointerValue(model),
                                     "Steering",
                                     StringValue(steering));
            if (!direct)
            {
                layout.scene.SetHopModel(RisHopKind::DIRECT, "ns3::RisBlockedHopModel");
            }
            // The matrices are those at the carrier, and the arrays are a little wider above it.
            t.AtMost((layout.GetChannel() - expected).norm(), 0.03 * expected.norm(), steering);
            t.True(warnings.empty(), warnings.Text());
        }
    }
}

void
AnArrayTurnedWithinAnInstant(RisTest& t)
{
    Layout layout;
    layout.scene.SetHopModel("ns3::RisMatrixHopModel",
                             "ChannelModel",
                             PointerValue(CreateObject<SightModel>()));
    const Eigen::MatrixXcd before = layout.GetChannel();
    layout.array->SetAttribute("BearingAngle", DoubleValue(0.5));
    const Eigen::MatrixXcd after = layout.GetChannel();
    layout.scene.FreeSpace(true, "plane");
    const Eigen::MatrixXcd expected = layout.GetChannel();
    t.AtLeast((before - expected).norm(), 0.3 * expected.norm(), "the turn matters");
    t.AtMost((after - expected).norm(), 0.03 * expected.norm(), "the turned array");
}

/// From ns-3.46 on, each phased array takes memory that is never freed.
void
DrawsMakeNoArrays(RisTest& t)
{
    Layout layout;
    layout.scene.SetHopModel("ns3::RisThreeGppHopModel");
    const Eigen::MatrixXcd first = layout.GetChannel();
    const uint32_t before = RisTestArray(1, 1)->GetId();
    for (int step = 1; step <= 5; ++step)
    {
        Scene::Mobility(layout.to)->SetPosition(layout.b + Vector(50 * step, 0, 0));
        t.True(layout.GetChannel() != first, "a new draw");
    }
    t.Near(RisTestArray(1, 1)->GetId(), before + 1, 0, "the next array's id");
}

void
MatrixMistakes(RisTest& t)
{
    RisTestWarnings warnings;
    Layout layout;
    layout.scene.SetHopModel("ns3::RisMatrixHopModel");
    t.Throws([&] { layout.GetChannel(); }, "has no ChannelModel");
    layout.scene.SetHopModel("ns3::RisMatrixHopModel",
                             "ChannelModel",
                             PointerValue(CreateObject<ThreeGppChannelModel>()));
    t.Throws([&] { layout.GetChannel(); }, "has no ChannelConditionModel");
    const auto model = CreateObject<SightModel>();
    model->lossless = true;
    layout.scene.SetHopModel("ns3::RisMatrixHopModel", "ChannelModel", PointerValue(model));
    layout.GetChannel();
    t.True(warnings.Have("no path loss"), warnings.Text());
}

/// The script's ThreeGppChannelModel for a hop to a surface, which has no antenna to give it.
void
ThreeGppMatricesAtASurface(RisTest& t)
{
    double mean = 0;
    constexpr int RUNS = 60;
    for (int run = 1; run <= RUNS; ++run)
    {
        RngSeedManager::SetRun(run);
        Scene scene;
        const auto loss = CreateObjectWithAttributes<ThreeGppUmaPropagationLossModel>(
            "ShadowingEnabled",
            BooleanValue(false),
            "ChannelConditionModel",
            PointerValue(CreateObject<AlwaysLosChannelConditionModel>()));
        RisHelper& ris = scene;
        // [matrix hops]
        ris.SetHopModel("ns3::RisMatrixHopModel",
                        "ChannelModel",
                        PointerValue(CreateObject<ThreeGppChannelModel>()),
                        "PathLoss",
                        PointerValue(loss));
        // [end]
        const auto surface = scene.Surface({0, 0, 25}, 2, 2);
        const auto user = Scene::At({100, 0, 1.5});
        const auto hop =
            scene.GetScene()->GetHop(scene.GetScene()->GetAntennas(user), surface, Scene::CARRIER);
        mean += hop.squaredNorm() / hop.size() / RUNS;
    }
    // TR 38.901, Table 7.4.1-1, and the gain pi cos(a) of an element.
    const double distance = std::hypot(100, 23.5);
    const double lossDb = 28 + 22 * std::log10(distance) + 20 * std::log10(Scene::CARRIER / 1e9);
    t.Near(Scene::Db(mean), Scene::Db(M_PI * 100 / distance) - lossDb, 0.7, "the mean gain");
}

RisTestSuite g_suite("ris-ray",
                     {{"rays of free space", RaysOfFreeSpace},
                      {"each ray has its own direction", EachRayHasItsOwnDirection},
                      {"bad tables", BadTables},
                      {"matrices of free space", MatricesOfFreeSpace},
                      {"an array turned within an instant", AnArrayTurnedWithinAnInstant},
                      {"draws make no arrays", DrawsMakeNoArrays},
                      {"mistakes with matrices", MatrixMistakes},
                      {"3GPP matrices at a surface", ThreeGppMatricesAtASurface}});

} // namespace
