// Measures the complex beside OpenMesh and GUDHI. Exits with 1 if a ratio misses its target, or if
// two contenders disagree on a result.
#include <algorithm>
#include <cstdio>
#include <string_view>

#include "workload.hpp"

namespace tomomesh::bench {
namespace {

constexpr double nano = 1e9;

void keep_best(Sample& best, const Sample& sample) {
    if (best.cost == 0 || sample.cost < best.cost) best = sample;
}

void keep_best(Results& best, const Results& results) {
    for (const auto row :
         {&Results::bytes, &Results::build, &Results::neighbours, &Results::collapse,
          &Results::sweep, &Results::lookup, &Results::star, &Results::betti}) {
        keep_best(best.*row, results.*row);
    }
}

void keep_best(OneByOne& best, const OneByOne& results) {
    keep_best(best.insert, results.insert);
    keep_best(best.remove, results.remove);
}

class Report {
public:
    Report() {
        std::printf("%-52s %10s %12s %9s %7s\n", "", "tomomesh", "against", "ratio", "target");
    }

    void row(const char* title, double ours, double theirs, double target) {
        const bool met = ours <= target * theirs;
        std::printf("%-52s %10.1f %12.1f %9.2g %7.1f%s\n", title, ours, theirs, ours / theirs,
                    target, met ? "" : "  MISSED");
        passed_ = passed_ && met;
    }

    void row(const char* title, const Sample& ours, const Sample& theirs, double target) {
        row(title, ours.cost * nano, theirs.cost * nano, target);
        if (ours.check == theirs.check) return;
        std::printf("  the results differ: %.17g and %.17g\n", ours.check, theirs.check);
        passed_ = false;
    }

    bool passed() const { return passed_; }

private:
    bool passed_ = true;
};

void compare_sizes(Report& report, const Results& ours, const Results& openmesh) {
    const Workload workload = torus(2500, 2000);
    Results large;
    for (int round = 0; round < 3; ++round) keep_best(large, run_tomomesh(workload));
    const auto row = [&](const char* title, Sample Results::* item, double unit) {
        report.row(title, (large.*item).cost * unit, (ours.*item).cost * unit, 1.5);
    };
    row("10M triangles: bytes a triangle, against 1M", &Results::bytes, 1);
    row("10M triangles: build, ns a triangle", &Results::build, nano);
    row("10M triangles: neighbours, ns a vertex", &Results::neighbours, nano);
    row("10M triangles: collapse in a sweep, ns", &Results::sweep, nano);
    row("10M triangles: collapse at random, ns", &Results::collapse, nano);
    row("10M triangles: look-up, ns", &Results::lookup, nano);
    // Random access mostly measures how much of the mesh fits in the processor's caches.
    std::printf("From 1M to 10M, OpenMesh's collapse at random grows %.2f times\n",
                run_openmesh(workload).collapse.cost / openmesh.collapse.cost);
}

bool run(bool with_large) {
    const Workload workload = torus(1000, 500);
    Results ours, openmesh, gudhi;
    OneByOne on_torus, on_cone;
    for (int round = 0; round < 5; ++round) {
        keep_best(ours, run_tomomesh(workload));
        keep_best(openmesh, run_openmesh(workload));
        keep_best(gudhi, run_gudhi(workload));
        keep_best(on_torus, run_one_by_one(workload.triangles));
        keep_best(on_cone, run_one_by_one(cone(100'000)));
    }
    Report report;
    report.row("Bytes a triangle, against the budget", ours.bytes.cost, 100, 1);
    report.row("Bulk build, ns a triangle, against OpenMesh", ours.build, openmesh.build, 1);
    report.row("Neighbours, ns a vertex, against OpenMesh", ours.neighbours, openmesh.neighbours,
               1);
    report.row("Collapse at random, ns, against OpenMesh", ours.collapse, openmesh.collapse, 2);
    report.row("Collapse in a sweep, ns, against OpenMesh", ours.sweep, openmesh.sweep, 2);
    report.row("Look-up by name, ns, against GUDHI", ours.lookup, gudhi.lookup, 1);
    report.row("Star of a vertex, ns, against GUDHI", ours.star, gudhi.star, 1);
    report.row("Cone: insertion, ns a triangle, against the torus", on_cone.insert, on_torus.insert,
               5);
    report.row("Cone: removal, ns a triangle, against the torus", on_cone.remove, on_torus.remove,
               5);
    if (with_large) compare_sizes(report, ours, openmesh);
    std::printf("Bytes a triangle in OpenMesh: %.1f; in GUDHI, without positions: %.1f\n",
                openmesh.bytes.cost, gudhi.bytes.cost);
    std::printf("Betti numbers: %.0f ns a triangle\n", ours.betti.cost * nano);
    return report.passed() && ours.betti.check == ours.build.check;
}

}  // namespace
}  // namespace tomomesh::bench

int main(int argc, char** argv) {
    const bool quick = argc == 2 && std::string_view(argv[1]) == "--quick";
    if (argc > 1 && !quick) {
        std::fprintf(stderr, "usage: complex_bench [--quick]\n  --quick  skip 10M triangles\n");
        return 2;
    }
    return tomomesh::bench::run(!quick) ? 0 : 1;
}
