// SPDX-License-Identifier: GPL-2.0-only

#include "ris-stock-groups.h"

#include <algorithm>
#include <map>

namespace ns3
{

namespace
{

using Indices = std::vector<size_t>;
using Interfere = std::function<bool(size_t, size_t)>;

struct Cell
{
    Indices users;
    Indices links;
};

/// The device at a link's base station or at its other end, or the node if no device is known.
const Object*
Identify(const RisStockLink& link, bool baseStation)
{
    const bool sends = baseStation != link.uplink;
    if (const auto& device = (sends ? link.from : link.to).device)
    {
        return PeekPointer(device);
    }
    return PeekPointer(sends ? link.transmitter : link.receiver);
}

bool
AreOnAirTogether(const Cell& a, const Cell& b, const Interfere& interfere)
{
    return std::any_of(a.links.begin(), a.links.end(), [&](size_t i) {
        return std::any_of(b.links.begin(), b.links.end(), [&](size_t j) {
            return interfere(i, j);
        });
    });
}

/// Puts the item into the first set all of whose members it fits, or else into a new one.
template <class Item, class Fits>
void
AddToFirstSet(std::vector<std::vector<Item>>& sets, const Item& item, const Fits& fits)
{
    const auto set = std::find_if(sets.begin(), sets.end(), [&fits](const auto& members) {
        return std::all_of(members.begin(), members.end(), fits);
    });
    (set != sets.end() ? *set : sets.emplace_back()).push_back(item);
}

} // namespace

RisStockGroups::RisStockGroups(const std::vector<RisStockLink>& links, const Interfere& interfere)
    : appearances(links.size())
{
    std::vector<Cell> cells;
    Indices cellOfLink;
    std::vector<Indices> linksOfUser;
    std::map<const Object*, size_t> cellNumbers;
    std::map<std::pair<const Object*, const Object*>, size_t> userNumbers;
    for (size_t i = 0; i < links.size(); ++i)
    {
        const Object* station = Identify(links[i], true);
        const size_t cell = cellNumbers.emplace(station, cells.size()).first->second;
        const auto [user, isNew] =
            userNumbers.emplace(std::pair(station, Identify(links[i], false)), userNumbers.size());
        cells.resize(cellNumbers.size());
        linksOfUser.resize(userNumbers.size());
        if (isNew)
        {
            cells[cell].users.push_back(user->second);
        }
        cells[cell].links.push_back(i);
        linksOfUser[user->second].push_back(i);
        cellOfLink.push_back(cell);
        userOfLink.push_back(user->second);
    }

    std::vector<std::vector<const Cell*>> concurrent;
    for (const Cell& cell : cells)
    {
        AddToFirstSet(concurrent, &cell, [&](const Cell* other) {
            return AreOnAirTogether(cell, *other, interfere);
        });
    }
    turnOfUser.resize(linksOfUser.size());
    size_t turn = 0;
    for (const auto& together : concurrent)
    {
        size_t rounds = 0;
        for (const Cell* cell : together)
        {
            rounds = std::max(rounds, cell->users.size());
        }
        for (size_t round = 0; round < rounds; ++round, ++turn)
        {
            std::vector<Indices> sets;
            for (const Cell* cell : together)
            {
                const size_t user = cell->users[round % cell->users.size()];
                turnOfUser[user] = round < cell->users.size() ? turn : turnOfUser[user];
                for (const size_t link : linksOfUser[user])
                {
                    ++appearances[link];
                    AddToFirstSet(sets, link, [&](size_t other) {
                        return cellOfLink[other] != cellOfLink[link] && interfere(link, other);
                    });
                }
            }
            for (Indices& set : sets)
            {
                std::sort(set.begin(), set.end());
                groups.push_back({std::move(set), turn});
            }
        }
    }
    std::stable_sort(groups.begin(), groups.end(), [](const Group& a, const Group& b) {
        return a.links.front() < b.links.front();
    });
}

} // namespace ns3
