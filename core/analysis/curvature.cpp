#include "tomomesh/analysis/curvature.hpp"

#include <Eigen/Cholesky>
#include <optional>

#include "tomomesh/analysis/curvature_tensor.hpp"
#include "tomomesh/analysis/neighbourhood.hpp"
#include "tomomesh/base/parallel.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::analysis {
namespace {

struct MeanAndGaussian {
    double mean = 0;
    double gaussian = 0;
};

double cotangent(const Vec3& a, const Vec3& b) {
    return dot(a, b) / norm(cross(a, b));
}

MeanAndGaussian by_cotangents(const Surface& surface, Vertex v) {
    Vec3 laplacian;
    double angles = 0;
    double mixed_area = 0;
    surface.for_each_coface<3>(v, [&](Triangle t) {
        const TrianglePoints p = surface.points(starting_at(surface.corners(t), v));
        const Vec3 a = p[1] - p[0];
        const Vec3 b = p[2] - p[0];
        angles += angle_between(a, b);
        if (area(p) == 0) return;
        const double cot_a = cotangent(-b, a - b);
        const double cot_b = cotangent(-a, b - a);
        laplacian += cot_a * a + cot_b * b;
        if (dot(a, b) < 0 || cot_a < 0 || cot_b < 0) {
            mixed_area += area(p) / (dot(a, b) < 0 ? 2 : 4);
        } else {
            mixed_area += (cot_a * squared_norm(a) + cot_b * squared_norm(b)) / 8;
        }
    });
    return {-dot(laplacian, vertex_normal(surface, v)) / (4 * mixed_area),
            (2 * std::numbers::pi - angles) / mixed_area};
}

/// Fits a cubic height function over the tangent plane. The cubic terms keep uneven rings from
/// biasing the quadratic terms, which give the curvature.
MeanAndGaussian by_jet(const Surface& surface, Vertex v) {
    using Terms = Eigen::Matrix<double, 9, 1>;
    const Vec3 n = vertex_normal(surface, v);
    const Vec3 first = perpendicular(n);
    const Vec3 second = cross(n, first);
    // One ring has fewer vertices than the fit has terms, so two rings are used. A third is added
    // if two rings give fewer than about 1.5 samples for each of the 9 terms.
    constexpr int rings = 2;
    constexpr std::size_t least_samples = 14;
    constexpr double regularization = 1e-10;  // keeps the normal equations positive definite
    std::span<const Vertex> near = within_rings(surface, v, rings);
    if (near.size() < least_samples) near = within_rings(surface, v, rings + 1);
    double scale = 0;
    for (const Vertex w : near)
        scale = std::max(scale, distance(surface.position(w), surface.position(v)));
    Eigen::Matrix<double, 9, 9> normal_matrix =
        regularization * Eigen::Matrix<double, 9, 9>::Identity();
    Terms right = Terms::Zero();
    for (const Vertex w : near) {
        const Vec3 d = (surface.position(w) - surface.position(v)) / scale;
        const double x = dot(d, first);
        const double y = dot(d, second);
        const Terms terms{x,         y,         x * x / 2, x * y,    y * y / 2,
                          x * x * x, x * x * y, x * y * y, y * y * y};
        normal_matrix.noalias() += terms.lazyProduct(terms.transpose());
        right += dot(d, n) * terms;
    }
    const Terms f = normal_matrix.llt().solve(right);
    const double slope = 1 + f[0] * f[0] + f[1] * f[1];
    const double bend =
        (1 + f[1] * f[1]) * f[2] - 2 * f[0] * f[1] * f[3] + (1 + f[0] * f[0]) * f[4];
    return {-bend / (2 * std::pow(slope, 1.5) * scale),
            (f[2] * f[4] - f[3] * f[3]) / std::pow(slope * scale, 2)};
}

bool is_manifold_at(const Surface& surface, Vertex v) {
    return count_fans(surface, v) == 1 && std::ranges::all_of(surface.cofaces(v), [&](Edge e) {
               return surface.cofaces(e).count() == 2;
           });
}

/// `measure` is called for those vertices that are flagged as manifold.
template <class Measure>
std::vector<Field> fields_from(const Surface& surface, const std::vector<char>& manifold,
                               const Measure& measure) {
    std::vector<std::optional<MeanAndGaussian>> measured(surface.index_bound<1>());
    parallel_for(measured.size(), [&](std::size_t i) {
        if (manifold[i] == 0) return;
        const MeanAndGaussian found = measure(surface.at_index<1>(i));
        if (std::isfinite(found.mean) && std::isfinite(found.gaussian)) measured[i] = found;
    });
    std::vector<Field> fields;
    fields.reserve(curvature_measures.size());
    for (const auto& [name, power] : curvature_measures)
        fields.push_back({name, std::vector<double>(measured.size()), power});
    for (const Vertex v : surface.all<1>()) {
        MeanAndGaussian sum;
        double count = 0;
        for (const Vertex w : within_rings(surface, v, measured[v.index()] ? 0 : 1)) {
            if (!measured[w.index()]) continue;
            sum = {sum.mean + measured[w.index()]->mean,
                   sum.gaussian + measured[w.index()]->gaussian};
            ++count;
        }
        if (count == 0) continue;
        const double mean = sum.mean / count;
        const double gaussian = sum.gaussian / count;
        const double spread = std::sqrt(std::max(0.0, mean * mean - gaussian));
        const std::array values{mean,
                                gaussian,
                                mean + spread,
                                mean - spread,
                                2 / std::numbers::pi * std::atan2(mean, spread),
                                std::hypot(mean, spread)};
        for (std::size_t k = 0; k < values.size(); ++k) fields[k].values[v.index()] = values[k];
    }
    return fields;
}

std::vector<char> manifold_vertices(const Surface& surface) {
    std::vector<char> manifold(surface.index_bound<1>());
    parallel_for(manifold.size(), [&](std::size_t i) {
        const Vertex v = surface.at_index<1>(i);
        manifold[i] = v && is_manifold_at(surface, v) ? 1 : 0;
    });
    return manifold;
}

}  // namespace

std::vector<Field> curvature_fields(const Surface& surface, CurvatureMethod method) {
    return fields_from(surface, manifold_vertices(surface), [&](Vertex v) {
        return method == CurvatureMethod::mdsb ? by_cotangents(surface, v) : by_jet(surface, v);
    });
}

std::vector<Field> curvature_fields(const Surface& surface, double radius,
                                    const std::vector<char>& borders, const Progress& progress) {
    std::vector<char> manifold = manifold_vertices(surface);
    std::ranges::transform(manifold, borders, manifold.begin(), std::greater<>());
    const std::vector<Vec3> normals = vertex_normals(surface);
    std::vector<CurvatureTensor> tensors(manifold.size());
    parallel_for(tensors.size(), [&](std::size_t i) {
        if (manifold[i] == 0) return;
        for (const Edge e : surface.cofaces(surface.at_index<1>(i))) {
            const auto [a, b] = two_triangles(surface, e);
            tensors[i].add(edge_curvature_tensor(
                               surface, e, runs_along(surface, a, e) != runs_along(surface, b, e)),
                           1);
        }
    });
    return fields_from(surface, manifold, [&](Vertex v) {
        progress.check();
        CurvatureTensor sum;
        Vec3 normal;
        for (const Vertex w : within_radius(surface, v, radius, manifold)) {
            // The weight falls to zero at the radius, which keeps the ball's ragged border from
            // adding noise.
            const double weight =
                1 - squared_norm(surface.position(w) - surface.position(v)) / (radius * radius);
            sum.add(tensors[w.index()], weight);
            normal += weight * tensors[w.index()].area() * normals[w.index()];
        }
        const auto [high, low] = sum.principal(normalized(normal));
        return MeanAndGaussian{(high + low) / 2, high * low};
    });
}

}  // namespace tomomesh::analysis
