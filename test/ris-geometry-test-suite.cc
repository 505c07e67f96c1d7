// SPDX-License-Identifier: GPL-2.0-only

// Surfaces in free space against closed forms and symmetries.

#include "ris-test-scene.h"

#include <Eigen/Geometry>
#include <fstream>

using namespace ns3;

namespace
{

using Scene = RisTestScene;
constexpr double CELL = Scene::WAVELENGTH * Scene::WAVELENGTH / 4;

double
SteeredGainDb(uint32_t rows,
              uint32_t columns,
              const Vector& source,
              const Vector& target,
              uint32_t bits = 0)
{
    Scene scene;
    scene.FreeSpace(false);
    scene.SetSurfaceAttribute("Bits", UintegerValue(bits));
    scene.Surface({}, rows, columns)->SteerToPoint(source, target);
    return scene.GainDb(Scene::At(source), Scene::At(target));
}

void
FarField(RisTest& t)
{
    for (const auto& [rows, columns] : {std::pair{10U, 10U}, {3U, 17U}, {1U, 64U}, {20U, 20U}})
    {
        for (const double d1 : {500.0, 600e3})
        {
            const double amplitude = rows * columns * CELL / (4 * M_PI * d1 * 300);
            t.Near(SteeredGainDb(rows, columns, {d1, 0, 0}, {300, 0, 0}),
                   2 * Scene::Db(amplitude),
                   0.001,
                   "(N A / (4 pi d1 d2))^2");
        }
    }
    const Vector source(300, 200, 50);
    const Vector target(100, -150, 0);
    t.Near(SteeredGainDb(16, 16, source, target) - SteeredGainDb(8, 8, source, target),
           Scene::Db(16),
           0.001,
           "power grows as N^2");
}

void
Mirror(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    // At half a wavelength, the far elements would add a grating lobe along the surface.
    const auto surface = scene.Surface({}, 600, 600);
    surface->SetAttribute("RowSpacing", DoubleValue(0.25));
    surface->SetAttribute("ColumnSpacing", DoubleValue(0.25));
    const Vector source(0.9, 0.3, 0);
    const Vector target(1.8, -0.6, 0);
    const double friis = Scene::WAVELENGTH / (4 * M_PI * (source.GetLength() + target.GetLength()));
    t.Near(scene.GainDb(Scene::At(source), Scene::At(target)),
           2 * Scene::Db(friis),
           0.15,
           "a large surface is a mirror");
}

void
QuantizationLoss(RisTest& t)
{
    const Vector source(9, 4, 2);
    const Vector target(11, -7, -3);
    const double ideal = SteeredGainDb(64, 64, source, target);
    for (const auto& [bits, loss] : {std::pair{1U, 3.92}, {2U, 0.91}, {3U, 0.22}})
    {
        t.Near(ideal - SteeredGainDb(64, 64, source, target, bits), loss, 0.06 * loss, "mean loss");
    }
}

void
Responses(RisTest& t)
{
    Scene scene;
    scene.SetSurfaceAttribute("MinAmplitude", DoubleValue(0.2));
    const auto surface = scene.Surface({}, 1, 12);
    const Eigen::VectorXd phases = Eigen::VectorXd::LinSpaced(12, -3, 3);
    surface->SetPhases(phases);
    for (int n = 0; n < 12; ++n)
    {
        const double beta = 0.8 * std::pow((std::sin(phases[n] - 0.43 * M_PI) + 1) / 2, 1.6) + 0.2;
        t.Near(std::abs(surface->GetReflections()[n] - std::polar(beta, phases[n])),
               0,
               1e-6,
               "amplitude against phase");
    }

    const std::string table = t.TempFile("element.csv");
    std::ofstream(table) << "phase_deg,amplitude\n10,0.9\n170,0.5\n";
    surface->SetAttribute("ElementTable", StringValue(table));
    surface->SetPhases(phases);
    t.Near(std::abs(surface->GetReflections()[0] - std::polar(0.5, M_PI * 17 / 18)),
           0,
           1e-12,
           "nearest state");
    t.Near(std::abs(surface->GetReflections()[6] - std::polar(0.9, M_PI / 18)),
           0,
           1e-12,
           "nearest state");
    t.Throws([&] { surface->SetPhases(Eigen::VectorXd::Zero(5)); }, "5 phases");
    t.Throws([&] { surface->SetPhases(Eigen::VectorXd::Constant(12, NAN)); }, "not finite");
}

void
SaveAndLoad(RisTest& t)
{
    Scene scene;
    const auto first = scene.Surface({}, 3, 17);
    const auto second = scene.Surface({}, 3, 17);
    first->SteerToPoint({3, 1, 2}, {5, -2, 0});
    first->SavePhases(t.TempFile("phases.csv"));
    second->LoadPhases(t.TempFile("phases.csv"));
    t.Near((first->GetReflections() - second->GetReflections()).norm(), 0, 1e-9, "round trip");
    t.Throws([&] { second->LoadPhases(t.TempFile("absent.csv")); }, "absent.csv");
}

void
Direction(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    const Vector source(2, 1, 0);
    const Vector far(3e5, -2e5, 1e5);
    const auto surface = scene.Surface({}, 12, 20);
    const auto a = Scene::At(source);
    const auto b = Scene::At(far);
    surface->SteerToDirection(source, {3, -2, 1});
    const double byDirection = scene.GainDb(a, b);
    surface->SteerToPoint(source, far);
    t.Near(byDirection, scene.GainDb(a, b), 1e-3, "a direction is a far point");
}

void
FrontAndBack(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    scene.Surface({0, 0, 3}, 8, 8, {0, 0, -1})->SteerToPoint({1, 1, 0}, {-2, 0, 0});
    const auto below = Scene::At({1, 1, 0});
    t.AtLeast(scene.GainDb(below, Scene::At({-2, 0, 0})), -80, "a ceiling reflects");
    t.Near(scene.Channel(below, Scene::At({-2, 0, 6})).norm(), 0, 0, "nothing goes behind");
    t.Near(scene.Channel(Scene::At({-2, 0, 6}), Scene::At({1, 0, 5})).norm(),
           0,
           0,
           "nothing comes from behind");
}

/// Two connected surfaces between arrays, turned by `turn` and then moved by `shift`.
Eigen::MatrixXcd
Corridor(RisTest& t,
         const std::string& waves,
         const Eigen::Matrix3d& turn,
         const Eigen::Vector3d& shift)
{
    const auto direction = [&](double x, double y, double z) {
        const Eigen::Vector3d turned = turn * Eigen::Vector3d(x, y, z);
        return Vector(turned.x(), turned.y(), turned.z());
    };
    const auto point = [&](double x, double y, double z) {
        return direction(x, y, z) + Vector(shift.x(), shift.y(), shift.z());
    };
    const auto array = [&](uint32_t rows, uint32_t columns) {
        return CreateObjectWithAttributes<RisArray>("Rows",
                                                    UintegerValue(rows),
                                                    "Columns",
                                                    UintegerValue(columns),
                                                    "Normal",
                                                    VectorValue(direction(1, 0, 0)),
                                                    "Up",
                                                    VectorValue(direction(0, 0, 1)));
    };
    Scene scene;
    scene.FreeSpace(true, waves);
    scene.SetSurfaceAttribute("Up", VectorValue(direction(0, 0, 1)));
    const auto first = scene.Surface(point(1, 1, 0.2), 3, 5, direction(0, -1, 0));
    const auto second = scene.Surface(point(2, -1, 0), 4, 2, direction(0.2, 1, 0));
    scene.GetScene()->Connect(first, second);
    first->SetPhases(Eigen::VectorXd::LinSpaced(15, 0, 20));
    second->SetPhases(Eigen::VectorXd::LinSpaced(8, 1, -9));
    const auto b = Scene::At(point(3, 0, 0.5));
    const auto a = Scene::At(point(0, 0, 0));
    const auto from = array(2, 2);
    const auto to = array(1, 3);
    scene.GetScene()->SetAntennas(a, from);
    scene.GetScene()->SetAntennas(b, to);

    const auto hop = [&](Ptr<RisArray> x, Ptr<RisArray> y) {
        return scene.GetScene()->GetHop(x, y, Scene::CARRIER);
    };
    const Eigen::MatrixXcd one = first->GetReflections().asDiagonal() * hop(from, first);
    const Eigen::MatrixXcd two = second->GetReflections().asDiagonal() *
                                 (hop(from, second) + hop(first, second).lazyProduct(one));
    const Eigen::MatrixXcd paths =
        hop(from, to) + hop(first, to).lazyProduct(one) + hop(second, to).lazyProduct(two);
    Eigen::MatrixXcd channel = scene.Channel(a, b);
    t.Near((channel - paths).norm() / paths.norm(), 0, 1e-12, "the sum over paths");
    t.Near((channel - scene.Channel(b, a).transpose()).norm(), 0, 0, "reciprocity");
    t.Throws([&] { scene.GetScene()->Connect(second, first); }, "cycle: 2 -> 1 -> 2");
    return channel;
}

void
Symmetry(RisTest& t)
{
    for (const char* waves : {"spherical", "plane"})
    {
        const Eigen::MatrixXcd plain = Corridor(t, waves, Eigen::Matrix3d::Identity(), {0, 0, 0});
        for (const auto& turn : {Eigen::AngleAxisd(1.1, Eigen::Vector3d(1, 2, 3).normalized()),
                                 Eigen::AngleAxisd(M_PI / 2, Eigen::Vector3d::UnitX())})
        {
            t.Near((Corridor(t, waves, turn.matrix(), {1e3, -7, 42}) - plain).norm() / plain.norm(),
                   0,
                   1e-9,
                   "turned and shifted");
        }
    }
}

void
SamePlace(RisTest& t)
{
    for (const char* model : {"FreeSpace", "Rician", "ThreeGpp"})
    {
        Scene scene;
        scene.SetHopModel(std::string("ns3::Ris") + model + "HopModel");
        scene.Surface({1, 1, 1}, 3, 3);
        const double gain = scene.GainDb(Scene::At({1, 1, 1}), Scene::At({1, 1, 1}));
        t.True(std::isfinite(gain), model);
        t.AtMost(gain, 0, model);
    }
}

void
MovingSurface(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(false);
    scene.SetSurfaceAttribute("TurnWithNode", BooleanValue(true));
    const auto mobility =
        scene.Surface({}, 4, 4)->GetNode()->GetObject<ConstantVelocityMobilityModel>();
    const auto a = Scene::At({-1, 110, 0});
    const auto b = Scene::At({-1, 60, 0});
    t.Near(scene.Channel(a, b).norm(), 0, 0, "it faces +x at first");
    mobility->SetVelocity({0, 10, 0});
    Scene::Advance(Seconds(1));
    const double amplitude = 16 * CELL / (4 * M_PI * 100 * 50);
    t.Near(scene.GainDb(a, b), 2 * Scene::Db(amplitude), 0.1, "it has turned to +y and moved 10 m");
}

void
Wideband(RisTest& t)
{
    Scene scene;
    scene.FreeSpace(true, "plane");
    scene.Surface({}, 10, 10);
    const auto a = Scene::At({10, 0, 0});
    const auto b = Scene::At({30, 0, 0});
    for (const double offset : {-10e6, 0.0, 3e6, 7.5e6})
    {
        const double wavelength = 299792458 / (Scene::CARRIER + offset);
        const auto expected =
            std::polar(wavelength / (4 * M_PI * 20), -2 * M_PI * 20 / wavelength) +
            std::polar(100 * CELL / (4 * M_PI * 300), -2 * M_PI * 40 / wavelength);
        t.Near(std::abs(scene.Channel(a, b, Scene::CARRIER + offset)(0) / expected - 1.0),
               0,
               1e-9,
               "two rays");
    }
}

RisTestSuite g_suite("ris-geometry",
                     {{"far field", FarField},
                      {"mirror", Mirror},
                      {"loss of phase bits", QuantizationLoss},
                      {"element responses", Responses},
                      {"saving and loading phases", SaveAndLoad},
                      {"steering to a direction", Direction},
                      {"front and back", FrontAndBack},
                      {"paths, reciprocity, turning and shifting", Symmetry},
                      {"nodes in the same place", SamePlace},
                      {"a surface that moves and turns", MovingSurface},
                      {"wideband", Wideband}});

} // namespace
