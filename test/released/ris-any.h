// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ANY_H
#define RIS_ANY_H

// For code that has to compile and link, and is never run.

#include <cstdlib>

/// An expression of this type.
template <class T>
T
Any()
{
    std::abort();
}

/// Compiles if the argument can be taken as a `T`.
template <class T>
void
Is(T)
{
}

template <class T>
void
Keep(const T&)
{
}

#endif // RIS_ANY_H
