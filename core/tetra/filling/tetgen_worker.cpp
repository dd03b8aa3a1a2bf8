#include "tomomesh/tetra/filling/tetgen_worker.hpp"

#include "tomomesh/base/bytes.hpp"

namespace tomomesh::tetra {
namespace {

// What travels to a worker, and what comes back. A new field needs only to be named here.

auto shell_fields(auto& shell) {
    return std::tie(shell.points, shell.triangles, shell.lattice_faces);
}

auto filling_fields(auto& filling) {
    return std::tie(filling.added_points, filling.tets, filling.neighbours);
}

}  // namespace

Filling fill_in_worker(const Shell& shell, int attempt, const Service& service,
                       const Progress& progress) {
    // Both limits are tens of times what a sound run takes.
    constexpr double base_seconds = 15;
    constexpr double seconds_per_triangle = 1e-3;
    constexpr double base_bytes = 1e9;
    constexpr double bytes_per_triangle = 3e4;
    const auto triangles = static_cast<double>(shell.triangles.size());
    const Job job{service, packed(shell_fields(shell), attempt),
                  base_seconds + seconds_per_triangle * triangles,
                  base_bytes + bytes_per_triangle * triangles};
    Progress own(&progress);
    const JobResult result = std::move(run_jobs({job}, own)[0]);
    if (!result.failure.empty()) throw FillingFailed(result.failure, {}, result.end);
    Filling filling;
    std::string failure;
    std::string_view bytes = result.output;
    take(bytes, filling_fields(filling), failure);
    if (!failure.empty()) throw FillingFailed(failure, {});
    return filling;
}

Handler serve_fillings(std::function<Filling(const Shell&, int)> fill) {
    return [fill = std::move(fill)](std::string_view input, const Reply& reply) {
        Shell shell;
        int attempt = 0;
        take(input, shell_fields(shell), attempt);
        Filling filling;
        std::string failure;
        try {
            filling = fill(shell, attempt);
        } catch (const InternalError& error) {
            failure = error.what();
        }
        reply(packed(filling_fields(filling), failure));
    };
}

}  // namespace tomomesh::tetra
