#include "tomomesh/measure/error_sizes.hpp"

#include <queue>

namespace tomomesh::measure {
namespace {

/// The mean volume of a tetrahedron in a mesh, as a share of the cube of the mean edge.
constexpr double tet_volume_per_cube = 0.105;

/// The largest size, as a share of the mesh's diagonal. It applies where a field is linear.
constexpr double longest_error_size = 0.125;

/// How fast the sizes may grow with distance. Faster growth cannot be meshed with good angles.
constexpr double error_size_gradation = 0.5;

/// The gradient in each tetrahedron, averaged at the vertices by volume.
std::vector<Vec3> recovered_gradients(const VolumeMesh& mesh, const std::vector<double>& values) {
    std::vector<Vec3> gradients(mesh.index_bound<1>());
    std::vector<double> volumes(gradients.size());
    for (const Tet t : mesh.all<4>()) {
        const TetCorners c = mesh.corners(t);
        const TetPoints p = mesh.points(c);
        Vec3 times_volume;
        for (std::size_t k = 1; k < 4; ++k) {
            const auto& [i, j, l] = outward_faces[k];
            times_volume -=
                (values[c[k].index()] - values[c[0].index()]) / 6 * area_normal({p[i], p[j], p[l]});
        }
        for (const Vertex v : c) {
            gradients[v.index()] += times_volume;
            volumes[v.index()] += signed_volume(p);
        }
    }
    for (const Vertex v : mesh.all<1>())
        gradients[v.index()] = gradients[v.index()] / volumes[v.index()];
    return gradients;
}

/// Returns the sizes `factor * pow(norm, power)`, lowered where needed to respect
/// `longest_error_size` and `error_size_gradation`.
std::vector<double> graded_sizes(const VolumeMesh& mesh, const std::vector<double>& norms,
                                 double factor, double power) {
    Box box;
    for (const Vertex v : mesh.all<1>()) box.add(mesh.position(v));
    std::vector<double> sizes(norms.size());
    std::priority_queue<std::pair<double, Vertex>, std::vector<std::pair<double, Vertex>>,
                        std::greater<>>
        waiting;
    for (const Vertex v : mesh.all<1>()) {
        sizes[v.index()] = std::min(longest_error_size * box.diagonal(),
                                    factor * std::pow(norms[v.index()], power));
        waiting.emplace(sizes[v.index()], v);
    }
    for (; !waiting.empty(); waiting.pop()) {
        const auto [size, v] = waiting.top();
        if (size > sizes[v.index()]) continue;
        for (const Vertex w : mesh.cover_vertices(v)) {
            const double allowed =
                size + error_size_gradation * distance(mesh.position(v), mesh.position(w));
            if (allowed < sizes[w.index()] && allowed > size)
                waiting.emplace(sizes[w.index()] = allowed, w);
        }
    }
    return sizes;
}

}  // namespace

std::vector<double> present_sizes(const VolumeMesh& mesh) {
    std::vector<double> sizes(mesh.index_bound<1>());
    for (const Vertex v : mesh.all<1>()) {
        double count = 0;
        for (const Vertex w : mesh.cover_vertices(v)) {
            ++count;
            sizes[v.index()] +=
                (distance(mesh.position(v), mesh.position(w)) - sizes[v.index()]) / count;
        }
    }
    return sizes;
}

// The density of tetrahedra, which goes as 1 / size^3, is far from linear. It is therefore
// integrated with the four-point Gauss rule.
double count_for_sizes(const VolumeMesh& mesh, const std::vector<double>& sizes) {
    constexpr double far_weight = 0.138;
    double count = 0;
    for (const Tet t : mesh.all<4>()) {
        double sum = 0;
        for (const Vertex v : mesh.vertices(t)) sum += sizes[v.index()];
        const double quarter = signed_volume(mesh.points(t)) / 4;
        for (const Vertex v : mesh.vertices(t)) {
            const double size = far_weight * sum + (1 - 4 * far_weight) * sizes[v.index()];
            count += quarter / (tet_volume_per_cube * size * size * size);
        }
    }
    return count;
}

std::vector<double> hessian_norms(const VolumeMesh& mesh, const std::vector<double>& values,
                                  const Progress& progress) {
    const std::vector<Vec3> gradients = recovered_gradients(mesh, values);
    std::vector<double> norms(gradients.size());
    std::vector<double> slopes(gradients.size());
    for (std::size_t axis = 0; axis < 3; ++axis) {
        progress.check();
        std::ranges::transform(gradients, slopes.begin(),
                               [&](const Vec3& gradient) { return gradient[axis]; });
        std::ranges::transform(
            norms, recovered_gradients(mesh, slopes), norms.begin(),
            [](double sum, const Vec3& row) { return std::hypot(sum, norm(row)); });
    }
    return norms;
}

std::vector<double> sizes_for_error(const VolumeMesh& mesh, const std::vector<double>& norms,
                                    double error) {
    // The interpolation error at an edge's midpoint is an eighth of the squared length times the
    // second derivative along the edge. The longest edges are a third longer than the size, which
    // gives (4/3)^2 / 8.
    constexpr double error_per_square = 0.22;
    return graded_sizes(mesh, norms, std::sqrt(error / error_per_square), -0.5);
}

std::vector<double> sizes_for_count(const VolumeMesh& mesh, const std::vector<double>& norms,
                                    double count) {
    constexpr double power = -2.0 / 7;
    constexpr int most_steps = 12;          // without the limits on the sizes, one step would do
    constexpr double allowed_error = 0.02;  // far less than the final mesh's error in the count
    const double largest = std::ranges::max(norms);
    std::vector<double> shares(norms.size(), 1);
    // The norms get a floor, so that the size stays finite where the field is linear.
    constexpr double least_share = 1e-9;
    for (std::size_t i = 0; i < norms.size() && largest > 0; ++i)
        shares[i] = std::max(least_share, norms[i] / largest);
    std::vector<double> sizes;
    double factor = std::ranges::max(present_sizes(mesh)) / 2;
    for (int step = 0; step < most_steps; ++step) {
        sizes = graded_sizes(mesh, shares, factor, power);
        const double ratio = count_for_sizes(mesh, sizes) / count;
        if (std::abs(ratio - 1) < allowed_error) break;
        factor *= std::cbrt(ratio);
    }
    return sizes;
}

}  // namespace tomomesh::measure
