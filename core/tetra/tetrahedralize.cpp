#include "tomomesh/tetra/tetrahedralize.hpp"

#include <fmt/core.h>

#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/base/worker.hpp"
#include "tomomesh/tetra/tetgen_call.hpp"

namespace tomomesh {
namespace {

constexpr double bytes_per_tet = 500;

/// What a worker sends back: this, then the new points and the tetrahedra, or else a message.
struct Header {
    std::size_t points = 0;
    std::size_t tets = 0;
    std::optional<Vec3> trouble;
};

template <class T>
void put(std::string& bytes, const T* items, std::size_t count) {
    bytes.append(reinterpret_cast<const char*>(items), count * sizeof(T));
}

template <class T>
T take(std::string_view& bytes) {
    T item;
    bytes.copy(reinterpret_cast<char*>(&item), sizeof(T));
    bytes.remove_prefix(sizeof(T));
    return item;
}

std::string fill(const Shell& shell, double max_volume, int attempt) {
    std::string bytes;
    try {
        Filling filling = call_tetgen(shell, max_volume, attempt);
        keep_inside(filling, shell);
        const Header header{filling.points.size() - shell.points.size(), filling.tets.size(), {}};
        put(bytes, &header, 1);
        put(bytes, filling.points.data() + shell.points.size(), header.points);
        put(bytes, filling.tets.data(), header.tets);
    } catch (const InternalError& error) {
        const Header header{0, 0, error.position()};
        put(bytes, &header, 1);
        bytes += error.what();
    }
    return bytes;
}

struct Task {
    RegionId region;
    const Shell* shell;
    double max_volume;
    double expected_tets;
    JobResult result{};
    std::optional<Vec3> trouble{};
    bool done = false;

    void take_result(JobResult found) {
        result = std::move(found);
        if (!result.failure.empty()) return;
        std::string_view bytes = result.output;
        const auto header = take<Header>(bytes);
        done = header.tets > 0;
        if (done) return;
        result.failure = bytes;
        if (header.trouble) trouble = header.trouble;
    }

    void add_to(TetList& list) {
        std::string_view bytes = result.output;
        const auto header = take<Header>(bytes);
        const std::size_t first = list.points.size();
        for (std::size_t i = 0; i < header.points; ++i) list.points.push_back(take<Vec3>(bytes));
        for (std::size_t i = 0; i < header.tets; ++i) {
            for (std::uint32_t& corner : list.tets.emplace_back(take<TetIndices>(bytes))) {
                const std::size_t own = shell->origins.size();
                corner = corner < own ? shell->origins[corner]
                                      : static_cast<std::uint32_t>(first + corner - own);
            }
        }
        list.regions.resize(list.tets.size(), region);
        result = {};
    }
};

using Batch = std::vector<Task*>;

/// Starting a worker from a large process takes longer than filling a small region, so those share
/// one at first. After a failure each gets its own.
std::vector<Batch> make_batches(const Batch& tasks, bool share) {
    constexpr double small = 4000;
    constexpr std::size_t longest = 32;
    std::vector<Batch> batches;
    for (Task* task : tasks) {
        const bool joins = share && !batches.empty() && batches.back().size() < longest &&
                           batches.back()[0]->expected_tets < small;
        (joins ? batches.back() : batches.emplace_back()).push_back(task);
    }
    return batches;
}

Job job_for(const Batch& batch, int attempt) {
    const auto work = [batch, attempt] {
        std::string bytes;
        for (const Task* task : batch) {
            const std::string part = fill(*task->shell, task->max_volume, attempt);
            const std::size_t size = part.size();
            put(bytes, &size, 1);
            bytes += part;
        }
        return bytes;
    };
    double tets = 0;
    for (const Task* task : batch) tets += task->expected_tets;
    // Both limits are tens of times what a sound run takes.
    return {work, 15 + 4e-4 * tets, std::min(usable_memory(), 1e9 + 20 * bytes_per_tet * tets),
            tets};
}

void hand_out(const JobResult& result, const Batch& batch) {
    std::string_view bytes = result.output;
    for (Task* task : batch) {
        const auto size = result.failure.empty() ? take<std::size_t>(bytes) : 0;
        task->take_result({std::string(bytes.substr(0, size)), result.failure});
        bytes.remove_prefix(size);
    }
}

void run(std::vector<Task>& tasks, const Legend& legend, Progress& progress) {
    Batch open;
    open.reserve(tasks.size());
    for (Task& task : tasks) open.push_back(&task);
    std::ranges::stable_sort(open, std::greater<>(), &Task::expected_tets);
    for (int attempt = 0; attempt < tetgen_attempts && !open.empty(); ++attempt) {
        const std::vector<Batch> batches = make_batches(open, attempt == 0);
        std::vector<Job> jobs;
        jobs.reserve(batches.size());
        for (const Batch& batch : batches) jobs.push_back(job_for(batch, attempt));
        std::vector<JobResult> results = run_jobs(jobs, progress);
        for (std::size_t i = 0; i < batches.size(); ++i)
            hand_out(std::exchange(results[i], {}), batches[i]);
        std::erase_if(open, [](const Task* task) { return task->done; });
    }
    if (open.empty()) return;
    const Task& task = *open[0];
    throw InternalError(
        fmt::format("TetGen {}{} while filling region \"{}\". Try another --edge-length, or repair "
                    "with --rebuild.",
                    task.result.failure, task.trouble ? " at " + to_string(*task.trouble) : "",
                    legend.region_name(task.region)),
        task.trouble);
}

/// The volume that a region's tetrahedra should stay below, from its size and `edge_length`.
/// Zero for none. Only the region's own `max_volume` is a firm limit.
double wished_volume(const Region& region, double edge_length) {
    const double length = region.edge_length > 0 ? region.edge_length : edge_length;
    // TetGen's tetrahedra average half the limit; a regular one has 0.118 of its edge cubed.
    const double by_length = length > 0 ? 0.25 * std::pow(length, 3) : Box::infinity;
    const double wish =
        std::min(by_length, region.max_volume > 0 ? 0.9 * region.max_volume : Box::infinity);
    return wish < Box::infinity ? wish : 0;
}

}  // namespace

VolumeMesh tetrahedralize(const Surface& surface, const Legend& legend, double edge_length,
                          Progress& progress) {
    progress.begin("Tetrahedralizing");
    TriangleList walls = flatten(surface);
    const std::map<RegionId, Shell> shells = shells_of(walls, legend);
    if (shells.empty())
        throw InputError("there is nothing to fill: every region is a hole. Leave out a --hole.");
    const auto measures = measure_regions(surface);
    std::vector<Task> tasks;
    double total = 0;
    for (const auto& [id, shell] : shells) {
        const double limit = wished_volume(
            legend.regions.contains(id) ? legend.regions.at(id) : Region{}, edge_length);
        const double expected = 4.0 * static_cast<double>(shell.triangles.size()) +
                                (limit > 0 ? 2 * measures.at(id).volume / limit : 0);
        tasks.push_back({id, &shell, limit, expected});
        total += expected;
    }
    require_memory(total * bytes_per_tet, fmt::format("a mesh of about {:.2g} tetrahedra", total),
                   "Give a larger --max-volume or --edge-length, in the input's own unit.");
    run(tasks, legend, progress);

    TetList list;
    list.points = std::move(walls.points);
    for (Task& task : tasks) task.add_to(list);
    for (std::size_t i = 0; i < walls.size(); ++i) {
        if (!legend.is_meshed(walls.walls[i].front) && !legend.is_meshed(walls.walls[i].back))
            continue;
        list.triangles.push_back(walls.triangles[i]);
        list.markers.push_back(walls.walls[i].marker);
    }
    progress.check();
    return build_volume(list);
}

}  // namespace tomomesh
