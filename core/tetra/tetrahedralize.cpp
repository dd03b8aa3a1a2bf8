#include "tomomesh/tetra/tetrahedralize.hpp"

#include <fmt/core.h>

#include "tomomesh/analysis/defects.hpp"
#include "tomomesh/analysis/measures.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/base/worker.hpp"
#include "tomomesh/tetra/improve.hpp"

namespace tomomesh {
namespace {

constexpr double bytes_per_tet = 500;
constexpr const char* ask_for_less =
    "Give a larger --max-volume or --edge-length, in the input's own unit.";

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

std::string fill(const Shell& shell, double max_volume, int attempt, const TetOptions& options) {
    std::string bytes;
    try {
        Filling filling = options.fill(shell, max_volume, attempt);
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
    bool alone = false;  // in its worker
    int attempt = 0;
    std::string first_failure{};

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
std::vector<Batch> make_batches(const Batch& tasks) {
    constexpr double small = 4000;
    // Each start costs as much as the scene is large, so their number must not grow with it too.
    constexpr std::size_t most_starts = 64;
    const std::size_t longest = std::max<std::size_t>(32, tasks.size() / most_starts);
    std::vector<Batch> batches;
    for (Task* task : tasks) {
        const bool joins = !task->alone && !batches.empty() && batches.back().size() < longest &&
                           batches.back()[0]->expected_tets < small;
        (joins ? batches.back() : batches.emplace_back()).push_back(task);
    }
    return batches;
}

Job job_for(const Batch& batch, const TetOptions& options, double usable_bytes) {
    const auto work = [batch, &options] {
        std::string bytes;
        for (const Task* task : batch) {
            const std::string part = fill(*task->shell, task->max_volume, task->attempt, options);
            const std::size_t size = part.size();
            put(bytes, &size, 1);
            bytes += part;
        }
        return bytes;
    };
    double tets = 0;
    for (const Task* task : batch) tets += task->expected_tets;
    // Both limits are tens of times what a sound run takes.
    return {work, 15 + 4e-4 * tets, std::min(usable_bytes, 1e9 + 20 * bytes_per_tet * tets), tets};
}

void hand_out(const JobResult& result, const Batch& batch) {
    std::string_view bytes = result.output;
    for (Task* task : batch) {
        const auto size = result.failure.empty() ? take<std::size_t>(bytes) : 0;
        task->take_result({std::string(bytes.substr(0, size)), result.failure, result.end});
        bytes.remove_prefix(size);
    }
}

std::string account_of(const Task& task, const Legend& legend) {
    return fmt::format("TetGen {}{} while filling region \"{}\".", task.result.failure,
                       task.trouble ? " at " + to_string(*task.trouble) : "",
                       legend.region_name(task.region));
}

/// Moves a task that has failed on to its next attempt. What the machine has done to it ends the
/// work at once, since a fallback would make the result depend on the machine.
void retry_or_throw(Task& task, bool had_all_memory, const Legend& legend) {
    const JobEnd end = task.result.end;
    const std::string account = account_of(task, legend);
    if (end == JobEnd::killed) {
        throw InternalError(account +
                            " The machine or the scheduler may have run out of memory or time.");
    }
    if (end == JobEnd::out_of_memory && had_all_memory)
        throw InputError(account + " " + ask_for_less);
    if (task.attempt == 0) task.first_failure = task.result.failure;
    if (++task.attempt < tetgen_attempts) return;
    const std::string message = account + " Try another --edge-length, or repair with --rebuild.";
    if (end == JobEnd::out_of_time || end == JobEnd::out_of_memory)
        throw InternalError(message, task.trouble);
    throw WallsRejected(message, task.trouble.value_or(task.shell->points[0]));
}

void run(std::vector<Task>& tasks, const Legend& legend, const TetOptions& options,
         Progress& progress) {
    const double usable_bytes = usable_memory();
    Batch open;
    open.reserve(tasks.size());
    for (Task& task : tasks) open.push_back(&task);
    std::ranges::stable_sort(open, std::greater<>(), &Task::expected_tets);
    while (!open.empty()) {
        const std::vector<Batch> batches = make_batches(open);
        std::vector<Job> jobs;
        jobs.reserve(batches.size());
        for (const Batch& batch : batches) jobs.push_back(job_for(batch, options, usable_bytes));
        std::vector<JobResult> results = run_jobs(jobs, progress);
        for (std::size_t i = 0; i < batches.size(); ++i) {
            // Which region has brought down a shared worker shows when each has its own.
            const bool unclear = batches[i].size() > 1 && results[i].end != JobEnd::finished &&
                                 results[i].end != JobEnd::killed;
            hand_out(std::exchange(results[i], {}), batches[i]);
            for (Task* task : batches[i]) {
                task->alone = true;
                if (!task->done && !unclear)
                    retry_or_throw(*task, jobs[i].bytes >= usable_bytes, legend);
            }
        }
        std::erase_if(open, [](const Task* task) { return task->done; });
    }
}

/// The volume that a region's tetrahedra should stay below, from its size and `edge_length`.
/// Zero for none. Only the region's own `max_volume` is a firm limit.
double wished_volume(const Legend& legend, RegionId id, double edge_length) {
    const Region region = legend.regions.contains(id) ? legend.regions.at(id) : Region{};
    const double length = region.edge_length > 0 ? region.edge_length : edge_length;
    // TetGen's tetrahedra average half the limit; a regular one has 0.118 of its edge cubed.
    const double by_length = length > 0 ? 0.25 * std::pow(length, 3) : Box::infinity;
    const double wish =
        std::min(by_length, region.max_volume > 0 ? 0.9 * region.max_volume : Box::infinity);
    return wish < Box::infinity ? wish : 0;
}

double expected_tets(const RegionMeasure& measure, double limit) {
    return 4.0 * static_cast<double>(measure.triangles) +
           (limit > 0 ? 2 * measure.volume / limit : 0);
}

void require_room(double tets) {
    require_memory(tets * bytes_per_tet, fmt::format("a mesh of about {:.2g} tetrahedra", tets),
                   ask_for_less);
}

VolumeMesh assemble(TriangleList walls, std::vector<Task>& tasks, const Legend& legend) {
    TetList list;
    list.points = std::move(walls.points);
    for (Task& task : tasks) task.add_to(list);
    for (std::size_t i = 0; i < walls.size(); ++i) {
        if (!legend.is_meshed(walls.walls[i].front) && !legend.is_meshed(walls.walls[i].back))
            continue;
        list.triangles.push_back(walls.triangles[i]);
        list.markers.push_back(walls.walls[i].marker);
    }
    return build_volume(list);
}

/// Tells of the regions that needed another attempt. Returns the legend with the firm limits that
/// stand in for the wishes which TetGen's last attempt does not hear.
Legend settle_fallbacks(const std::vector<Task>& tasks, Legend legend,
                        std::vector<Finding>& findings) {
    for (const Task& task : tasks) {
        if (task.attempt == 0) continue;
        const bool unrefined = task.attempt == tetgen_attempts - 1;
        if (unrefined) legend.regions[task.region].max_volume = task.max_volume;
        findings.push_back({"tetgen_fallback",
                            fmt::format("filled {} with {}, since TetGen at first {}",
                                        legend.region_name(task.region),
                                        unrefined ? "TetGen's refinement off" : "other settings",
                                        task.first_failure),
                            1, task.trouble});
    }
    return legend;
}

}  // namespace

void require_room_for_tets(const Surface& surface, const Legend& legend, double edge_length) {
    double total = 0;
    for (const auto& [id, measure] : measure_regions(surface)) {
        if (legend.is_meshed(id))
            total += expected_tets({measure.volume}, wished_volume(legend, id, edge_length));
    }
    require_room(total);
}

VolumeMesh tetrahedralize(const Surface& surface, const Legend& legend, const TetOptions& options,
                          std::vector<Finding>& findings, Progress& progress) {
    progress.begin("Tetrahedralizing");
    TriangleList walls = flatten(surface);
    const std::map<RegionId, Shell> shells = shells_of(walls, legend);
    if (shells.empty())
        throw InputError("there is nothing to fill: every region is a hole. Leave out a --hole.");
    const auto measures = measure_regions(surface);
    std::vector<Task> tasks;
    double total = 0;
    for (const auto& [id, shell] : shells) {
        const double limit = wished_volume(legend, id, options.edge_length);
        tasks.push_back({id, &shell, limit, expected_tets(measures.at(id), limit)});
        total += tasks.back().expected_tets;
    }
    require_room(total);
    run(tasks, legend, options, progress);
    progress.check();
    VolumeMesh volume = assemble(std::move(walls), tasks, legend);
    // Each region was checked by itself, which cannot show that two of them overlap.
    if (const auto defects = find_defects(volume); !defects.empty()) {
        throw WallsRejected(defects[0].message + " at " + to_string(*defects[0].position) +
                                ". Try another --edge-length, or repair with --rebuild.",
                            defects[0].position);
    }
    split_large_tets(volume, settle_fallbacks(tasks, legend, findings), progress);
    return volume;
}

std::vector<Finding> find_coarse_walls(const Surface& surface, const Legend& legend,
                                       double edge_length) {
    // On an equilateral triangle, a tetrahedron with this share of a regular one's height has
    // dihedral angles of 16 degrees.
    constexpr double flat = 0.1;
    std::map<RegionId, double> limits;
    for (const auto& row : legend.regions) {
        if (legend.is_meshed(row.first))
            limits[row.first] = wished_volume(legend, row.first, edge_length);
    }
    std::map<RegionId, Finding> coarse;
    for (const Triangle t : surface.all<3>()) {
        const TrianglePoints p = surface.points(t);
        const double regular_volume = 0.4136 * std::pow(area(p), 1.5);
        for (const RegionId id : {surface.wall(t).front, surface.wall(t).back}) {
            if (limits[id] > 0 && limits[id] < flat * regular_volume)
                ++coarse.try_emplace(id, Finding{"walls_too_coarse", {}, 0, centroid(p)})
                      .first->second.count;
        }
    }
    std::vector<Finding> findings;
    for (auto& [id, finding] : coarse) {
        finding.message = fmt::format(
            "{} wall triangles of {} are far too large for the size asked for, so the tetrahedra "
            "on them are flat: use `mesh`, which refines the walls too",
            finding.count, legend.region_name(id));
        findings.push_back(finding);
    }
    return findings;
}

}  // namespace tomomesh
