// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-surface-order.h"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>

namespace ns3::bmm
{
namespace
{

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>;

/// Lists the surfaces as the search leaves them, which is the reverse of a forward order.
struct Finisher : boost::default_dfs_visitor
{
    void discover_vertex(size_t surface, const Graph&)
    {
        path.push_back(surface);
    }

    void back_edge(Graph::edge_descriptor hop, const Graph& graph)
    {
        const size_t start = boost::target(hop, graph);
        std::string cycle;
        for (auto at = std::find(path.begin(), path.end(), start); at != path.end(); ++at)
        {
            cycle += std::to_string(*at + 1) + " -> ";
        }
        throw Error("the hops between surfaces form a cycle: " + cycle + std::to_string(start + 1));
    }

    void finish_vertex(size_t surface, const Graph&)
    {
        path.pop_back();
        (*finish)[surface] = finished++;
    }

    std::vector<size_t>* finish{nullptr};
    std::vector<size_t> path;
    size_t finished{0};
};

} // namespace

std::vector<Range>
ElementRanges(const std::vector<Surface>& surfaces)
{
    return RangesOf(surfaces, &Surface::elements);
}

Index
CountElements(const std::vector<Surface>& surfaces)
{
    Index elements = 0;
    for (const auto& surface : surfaces)
    {
        elements += surface.elements;
    }
    return elements;
}

std::vector<Range>
CoefficientRanges(const std::vector<Surface>& surfaces)
{
    return RangesOf(surfaces, [](const Surface& surface) { return CountCoefficients(surface); });
}

Index
CountCoefficients(const std::vector<Surface>& surfaces)
{
    Index count = 0;
    for (const Surface& surface : surfaces)
    {
        count += CountCoefficients(surface);
    }
    return count;
}

Problem
WithoutResources(const Problem& problem)
{
    return {problem.surfaces,
            {},
            problem.objective,
            problem.power,
            problem.targetSinr,
            problem.consumption};
}

Index
CountStreams(const Resource& resource)
{
    Index streams = 0;
    for (const auto& link : resource.links)
    {
        streams += link.streams;
    }
    return streams;
}

std::vector<const SurfaceHop*>
ForwardOrder(const std::vector<SurfaceHop>& hops, size_t surfaces)
{
    std::vector<const SurfaceHop*> order;
    if (hops.empty())
    {
        return order;
    }
    Graph graph(surfaces);
    for (const auto& hop : hops)
    {
        boost::add_edge(hop.from, hop.to, graph);
        order.push_back(&hop);
    }
    std::vector<size_t> finish(surfaces);
    std::vector<boost::default_color_type> colors(surfaces);
    Finisher finisher;
    finisher.finish = &finish;
    boost::depth_first_search(graph, finisher, colors.data());
    std::stable_sort(order.begin(), order.end(), [&](const SurfaceHop* a, const SurfaceHop* b) {
        return finish[a->from] > finish[b->from];
    });
    return order;
}

} // namespace ns3::bmm
