#pragma once

// For the files of this folder that include CGAL.

namespace tomomesh {

/// `turns_before` in the kernel of the given points.
template <class Point>
bool exact_turns_before(const Point& p, const Point& q, const Point& a, const Point& b,
                        const Point& c) {
    // A point's sector is 0 at angle zero, 1 within the first half turn, 2 at exactly half a turn,
    // and 3 beyond.
    const auto sector = [&](const Point& x) {
        const int side = orientation(p, q, a, x);
        if (side != 0) return side > 0 ? 1 : 3;
        return coplanar_orientation(p, q, a, x) > 0 ? 0 : 2;
    };
    const int first = sector(b);
    const int second = sector(c);
    return first != second ? first < second : orientation(p, q, b, c) > 0;
}

}  // namespace tomomesh
