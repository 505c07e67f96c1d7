// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BINDING_H
#define RIS_BINDING_H

// Lets a public struct gain members without breaking the structured bindings that programs have
// made of it.

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace ns3
{

/// Its `MEMBERS` is a tuple of pointers to the members of `Struct` that a structured binding names.
template <class Struct>
struct RisBoundMembers;

/// The function that a structured binding calls for each of its names.
template <std::size_t INDEX, class Struct, class Bound = RisBoundMembers<std::decay_t<Struct>>>
constexpr auto
get(Struct&& value) -> decltype(std::forward<Struct>(value).*std::get<INDEX>(Bound::MEMBERS))
{
    return std::forward<Struct>(value).*std::get<INDEX>(Bound::MEMBERS);
}

} // namespace ns3

/// Fixes the members that a structured binding of `Struct` names. Use it outside any namespace.
#define RIS_BIND_MEMBERS(Struct, ...)                                                              \
    template <>                                                                                    \
    struct ns3::RisBoundMembers<Struct>                                                            \
    {                                                                                              \
        using S = Struct;                                                                          \
        static constexpr auto MEMBERS = std::make_tuple(__VA_ARGS__);                              \
    };                                                                                             \
    template <>                                                                                    \
    struct std::tuple_size<Struct>                                                                 \
        : std::tuple_size<decltype(ns3::RisBoundMembers<Struct>::MEMBERS)>                         \
    {                                                                                              \
    };                                                                                             \
    template <std::size_t INDEX>                                                                   \
    struct std::tuple_element<INDEX, Struct>                                                       \
        : std::remove_reference<decltype(ns3::get<INDEX>(std::declval<Struct>()))>                 \
    {                                                                                              \
    }

#endif // RIS_BINDING_H
