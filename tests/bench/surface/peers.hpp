#pragma once

#include <chrono>
#include <functional>

#include "tomomesh/model/lists.hpp"

namespace tomomesh::bench {

inline double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Each gives the seconds for the algorithm alone, on a mesh that is already built.

double cgal_remesh(const TriangleList& list, double edge_length);
double cgal_decimate(const TriangleList& list, double ratio);

}  // namespace tomomesh::bench
