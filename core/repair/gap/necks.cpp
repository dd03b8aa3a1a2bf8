#include "tomomesh/repair/gap/necks.hpp"

#include <fmt/core.h>

#include <queue>
#include <unordered_map>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/base/errors.hpp"

namespace tomomesh::repair {
namespace {

using voxels::Index3;
using voxels::LabelVolume;

/// A bridge's radius, as a share of a grid cube's diagonal. A tube this thick always holds an
/// unbroken chain of neighbouring samples.
constexpr double bridge_radius_per_diagonal = 0.6;

/// A bridge may cut a neighbouring cell's neck, which then gets its own bridge in the next round.
constexpr int most_bridge_rounds = 8;

/// The connected components of each label in a volume of samples.
struct Parts {
    struct Part {
        RegionId cell = outside;
        std::size_t samples = 0;
        Index3 first{};
    };

    LabelVolume numbers;  // of the parts, from 1
    std::vector<Part> all{1};

    explicit Parts(const LabelVolume& volume) : numbers(volume) {
        RegionId count = 0;
        for (LabelVolume::Row& row : numbers.rows()) {
            for (voxels::Run& run : row) run.label = count++;
        }
        DisjointSets sets(static_cast<std::size_t>(count));
        numbers.for_each_run([&](const voxels::Run& run, int j, int k) {
            const RegionId label = volume.at({run.begin, j, k});
            for (const auto& [y, z] : {std::pair{j - 1, k}, {j, k - 1}, {j - 1, k - 1}}) {
                const auto row = numbers.row(y, z);
                for (auto other = std::ranges::lower_bound(row, run.begin, {}, &voxels::Run::end);
                     other != row.end() && other->begin < run.end; ++other) {
                    if (volume.row(y, z)[static_cast<std::size_t>(other - row.begin())].label ==
                        label)
                        sets.join(static_cast<std::size_t>(run.label),
                                  static_cast<std::size_t>(other->label));
                }
            }
        });
        std::uint32_t parts = 0;
        const std::vector<std::uint32_t> part_of = sets.numbers(parts);
        all.resize(parts + 1);
        for (std::size_t r = 0; r < numbers.rows().size(); ++r) {
            for (voxels::Run& run : numbers.rows()[r]) {
                run.label = static_cast<RegionId>(part_of[static_cast<std::size_t>(run.label)] + 1);
                Part& part = all[static_cast<std::size_t>(run.label)];
                const Index3 first = numbers.voxel_in_row(r, run.begin);
                if (part.samples == 0) part = {volume.at(first), 0, first};
                part.samples += static_cast<std::size_t>(run.end - run.begin);
            }
        }
    }

    std::size_t at(const Index3& sample) const {
        return static_cast<std::size_t>(numbers.at(sample));
    }
};

class NeckKeeper {
public:
    NeckKeeper(Samples& samples, RetreatField& field, const TriangleList& list,
               const Legend& legend, const Progress& progress)
        : samples_(samples),
          field_(field),
          list_(list),
          legend_(legend),
          progress_(progress),
          radius_(bridge_radius_per_diagonal * norm(samples.grid.spacing())) {
        std::map<RegionId, std::vector<std::uint32_t>> shells;
        std::map<Wall, std::vector<RegionId>> owners;
        for (std::uint32_t t = 0; t < list.size(); ++t) {
            if (!owners.contains(list.walls[t]))
                owners[list.walls[t]] = field.nesting().owners(list.walls[t]);
            for (const RegionId cell : owners[list.walls[t]]) {
                if (samples.cells.contains(cell)) shells[cell].push_back(t);
            }
        }
        for (const auto& [cell, triangles] : shells) number_pieces(cell, triangles);
    }

    std::vector<Finding> run() {
        for (int round = 0;; ++round) {
            const Parts cores(samples_.cores);
            const std::vector<std::uint32_t> pieces = pieces_of(cores);
            const std::size_t old_bridges = field_.bridges().size();
            join_parts(cores, pieces, round + 1 == most_bridge_rounds);
            if (field_.bridges().size() == old_bridges) {
                drop_crumbs(cores, pieces);
                return std::move(findings_);
            }
            std::vector<char> rows(samples_.kept.rows().size());
            for (const Bridge& bridge : std::span(field_.bridges()).subspan(old_bridges)) {
                for_each_sample_near(samples_, bridge, 2 * radius_ + field_.gap(),
                                     [&](const Index3& sample) {
                                         rows[samples_.kept.row_number(sample[1], sample[2])] = 1;
                                     });
            }
            retreat(samples_, field_, rows, progress_);
        }
    }

private:
    static constexpr std::uint32_t crumb = ~0U;

    /// A connected shell of a cell, before the retreat.
    struct Piece {
        RegionId cell = outside;
        Vec3 point{};
        double volume = 0;  // negative for a cavity
    };

    void number_pieces(RegionId cell, const std::vector<std::uint32_t>& triangles) {
        std::unordered_map<std::uint32_t, std::size_t> first_at;
        DisjointSets sets(triangles.size());
        for (std::size_t i = 0; i < triangles.size(); ++i) {
            for (const std::uint32_t v : list_.triangles[triangles[i]])
                sets.join(i, first_at.try_emplace(v, i).first->second);
        }
        std::uint32_t count = 0;
        const std::vector<std::uint32_t> numbers = sets.numbers(count);
        const auto first = static_cast<std::uint32_t>(pieces_.size());
        for (std::size_t i = 0; i < triangles.size(); ++i) {
            const TrianglePoints p = list_.points_of(triangles[i]);
            if (first + numbers[i] == pieces_.size()) pieces_.push_back({cell, p[0]});
            Piece& piece = pieces_[first + numbers[i]];
            const double sign =
                field_.nesting().holds(cell, list_.walls[triangles[i]].back) ? 1 : -1;
            piece.volume += sign * signed_volume({piece.point, p[0], p[1], p[2]});
            piece_at_[cell].emplace_back(triangles[i], first + numbers[i]);
        }
    }

    /// For each part, the piece that it comes from, or `crumb` if the part is to be dropped. A part
    /// is a crumb if it is smaller than a cube two gaps or two spacings wide, unless it is its
    /// cell's largest part.
    std::vector<std::uint32_t> pieces_of(const Parts& cores) const {
        const double least =
            8 * std::max(1.0, std::pow(field_.gap(), 3) / samples_.grid.voxel_volume());
        std::map<RegionId, std::size_t> largest;
        for (const Parts::Part& part : cores.all)
            largest[part.cell] = std::max(largest[part.cell], part.samples);
        std::vector<std::uint32_t> found(cores.all.size(), crumb);
        for (std::size_t i = 1; i < found.size(); ++i) {
            const Parts::Part& part = cores.all[i];
            if (static_cast<double>(part.samples) < least && part.samples < largest[part.cell])
                continue;
            const auto& pieces = piece_at_.at(part.cell);
            const std::uint32_t nearest =
                field_.nearest_triangle(part.cell, samples_.position(part.first)).value_or(0);
            found[i] = std::ranges::lower_bound(pieces, std::pair{nearest, 0U})->second;
        }
        return found;
    }

    void join_parts(const Parts& cores, const std::vector<std::uint32_t>& pieces,
                    bool is_last_round) {
        std::map<std::uint32_t, std::vector<std::size_t>> by_piece;
        for (std::size_t i = 1; i < pieces.size(); ++i) {
            if (pieces[i] != crumb) by_piece[pieces[i]].push_back(i);
        }
        DisjointSets joined(pieces.size());
        for (auto& [piece, parts] : by_piece) {
            std::ranges::stable_sort(parts, {},
                                     [&](std::size_t i) { return cores.all[i].samples; });
            parts.pop_back();
        }
        std::map<std::size_t, std::vector<Index3>> starts;
        for (const auto& [piece, parts] : by_piece) {
            for (const std::size_t i : parts) starts[i];
        }
        cores.numbers.for_each_run([&](const voxels::Run& run, int j, int k) {
            const auto own = starts.find(static_cast<std::size_t>(run.label));
            for (int i = run.begin; i < run.end && own != starts.end(); ++i)
                own->second.push_back({i, j, k});
        });
        for (const auto& [piece, parts] : by_piece) {
            for (const std::size_t from : parts) {
                const RegionId cell = cores.all[from].cell;
                const std::vector<Index3> way =
                    deepest_way(cell, starts[from], [&](const Index3& sample) {
                        const std::size_t to = cores.at(sample);
                        return pieces[to] == pieces[from] && joined.find(to) != joined.find(from);
                    });
                if (way.empty() || is_last_round)
                    refuse_neck(cell, samples_.position(cores.all[from].first));
                joined.join(from, cores.at(way.front()));
                add_bridge(cell, way);
            }
        }
    }

    /// The cheapest path from `starts` to a sample that passes `is_end`, by Dijkstra's search. The
    /// path is returned from its end back to its start. A step costs more, the further a bridge
    /// there would reach into the gap. No step comes near the bridge of another cell.
    template <class IsEnd>
    std::vector<Index3> deepest_way(RegionId cell, const std::vector<Index3>& starts,
                                    const IsEnd& is_end) const {
        const double clear = 2 * radius_ + field_.gap();
        struct Node {
            double rate = 0;  // the cost for each unit of length; infinite if impassable
            double cost = Box::infinity;
            Index3 from{};
        };
        std::map<Index3, Node> nodes;
        std::priority_queue<std::pair<double, Index3>, std::vector<std::pair<double, Index3>>,
                            std::greater<>>
            waiting;
        for (const Index3& start : starts) {
            nodes[start] = {1, 0, start};
            waiting.emplace(0, start);
        }
        const auto rate_at = [&](const Index3& sample) {
            const Vec3 p = samples_.position(sample);
            const RegionId region = samples_.regions.at(sample);
            const double depth = field_.depth(cell, p, region);
            if (depth > clear + radius_ || field_.bridge_distances(cell, p).second < clear)
                return Box::infinity;
            return 1 +
                   std::pow(std::max(0.0, 2 * (depth + radius_ + field_.gap() / 2) / radius_), 2);
        };
        const std::vector<voxels::VoxelBox> moves =
            voxels::VoxelBox{{}, {3, 3, 3}}.bricks({1, 1, 1});
        while (!waiting.empty()) {
            progress_.check();
            const auto [cost, sample] = waiting.top();
            waiting.pop();
            if (cost > nodes.at(sample).cost) continue;
            if (is_end(sample)) {
                std::vector<Index3> way{sample};
                while (nodes.at(way.back()).cost > 0) way.push_back(nodes.at(way.back()).from);
                return way;
            }
            for (const voxels::VoxelBox& move : moves) {
                const Index3 next = voxels::shifted(sample, move.seen_from({1, 1, 1}).low);
                if (!samples_.kept.contains(next)) continue;
                Node& node = nodes[next];
                if (node.rate == 0) node.rate = rate_at(next);
                const double reached =
                    cost + node.rate * distance(samples_.position(sample), samples_.position(next));
                if (!(reached < node.cost)) continue;
                node = {node.rate, reached, sample};
                waiting.emplace(reached, next);
            }
        }
        return {};
    }

    void add_bridge(RegionId cell, const std::vector<Index3>& way) {
        std::vector<Bridge> bridges = field_.bridges();
        for (std::size_t i = 0; i + 1 < way.size(); ++i)
            bridges.push_back({cell, samples_.position(way[i]), samples_.position(way[i + 1])});
        field_.set_bridges(std::move(bridges), radius_);
        findings_.push_back(
            {"neck_kept",
             fmt::format("kept a neck of {} at a width of {:.3g}, and its neighbours gave way",
                         legend_.region_name(cell), 2 * radius_),
             1, samples_.position(way[way.size() / 2])});
    }

    [[noreturn]] void refuse_neck(RegionId cell, const Vec3& near) const {
        throw InputError(fmt::format("a gap of {:g} leaves no room for a neck of {} near {}. Give "
                                     "a smaller --min-gap, or fewer cells with --largest.",
                                     field_.gap(), legend_.region_name(cell), to_string(near)),
                         near);
    }

    void drop_crumbs(const Parts& cores, const std::vector<std::uint32_t>& pieces) {
        const Parts kept(samples_.kept);
        std::vector<RegionId> labels(kept.all.size());
        for (std::size_t i = 1; i < labels.size(); ++i) {
            const RegionId parent = field_.nesting().parent(kept.all[i].cell);
            labels[i] = samples_.cells.contains(parent) ? parent : outside;
        }
        std::set<std::uint32_t> pieces_left;
        std::set<RegionId> cells_left;
        for (std::size_t i = 1; i < pieces.size(); ++i) {
            if (pieces[i] == crumb) continue;
            labels[kept.at(cores.all[i].first)] = cores.all[i].cell;
            pieces_left.insert(pieces[i]);
            cells_left.insert(cores.all[i].cell);
        }
        samples_.kept = kept.numbers;
        samples_.kept.relabel(
            [&](RegionId part) { return labels[static_cast<std::size_t>(part)]; });
        for (std::uint32_t i = 0; i < pieces_.size(); ++i) {
            const auto& [cell, point, volume] = pieces_[i];
            if (!cells_left.contains(cell)) {
                throw InputError(
                    fmt::format("a gap of {:g} leaves nothing of {}, at {}. Give a smaller "
                                "--min-gap, or leave small "
                                "cells out with --largest, --labels or --min-island.",
                                field_.gap(), legend_.region_name(cell), to_string(point)),
                    point);
            }
            if (volume <= 0 || pieces_left.contains(i)) continue;
            findings_.push_back(
                {"piece_dropped",
                 fmt::format(
                     "the gap left nothing of a separate piece of {}, with a volume of {:.3g}",
                     legend_.region_name(cell), volume),
                 1, point});
        }
    }

    Samples& samples_;
    RetreatField& field_;
    const TriangleList& list_;
    const Legend& legend_;
    const Progress& progress_;
    double radius_;
    std::vector<Piece> pieces_;
    /// For each cell, its triangles in order, each with the number of its piece.
    std::map<RegionId, std::vector<std::pair<std::uint32_t, std::uint32_t>>> piece_at_;
    std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> keep_necks(Samples& samples, RetreatField& field, const TriangleList& list,
                                const Legend& legend, const Progress& progress) {
    return NeckKeeper(samples, field, list, legend, progress).run();
}

}  // namespace tomomesh::repair
