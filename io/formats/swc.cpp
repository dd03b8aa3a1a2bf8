#include <fmt/core.h>

#include <unordered_map>

#include "tomomesh/base/disjoint_sets.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

// SWC as NeuroMorpho.Org uses it: a line of id, type, x, y, z, radius and parent for each point.

namespace tomomesh::io {
namespace {

struct SwcPoint {
    Ball ball{};
    bool is_soma = false;
    std::int64_t parent = -1;
    std::size_t offset = 0;  // in the text
    std::size_t above = 0;   // the parent's place among the points; a root's own
};

/// Commas part the columns unless blanks, tabs or semicolons do; then they are decimal commas.
Syntax swc_syntax(const Input& input) {
    constexpr std::size_t columns = 7;
    Syntax syntax{.comment = "#", .separators = ";\"", .by_line = true};
    Scanner scanner(input, syntax);
    for (bool more = scanner.more(); more; more = scanner.next_line()) {
        const std::string_view first = scanner.peek();
        if (first[0] < '0' || first[0] > '9') continue;
        if (first.find(',') != std::string_view::npos) break;
        std::size_t words = 0;
        while (words < columns && !scanner.word().empty()) ++words;
        if (words == columns) return syntax;
        break;
    }
    syntax.separators = ";\",";
    return syntax;
}

/// Tables that were saved by other programs have a title or the names of the columns first.
void skip_swc_heading(Scanner& scanner) {
    constexpr int most_lines = 8;               // more show a file of another kind
    constexpr std::ptrdiff_t most_numbers = 3;  // a line with more is a point, even if damaged
    for (int line = 0; line < most_lines && scanner.more() && !parse_number(scanner.peek());
         ++line) {
        const std::size_t start = scanner.offset();
        std::vector<std::string> words;
        while (scanner.more_on_line()) words.push_back(lower_case(scanner.word()));
        if (std::ranges::count_if(
                words, [](const auto& w) { return parse_number(w).has_value(); }) > most_numbers)
            return scanner.seek(start);
        const bool is_comment = words[0].find('#') != std::string::npos;
        const bool is_in_order =
            words.size() > 4 && words[2] == "x" && words[3] == "y" && words[4] == "z";
        if (!is_comment && !is_in_order && std::ranges::count(words, "x") > 0 &&
            std::ranges::count(words, "z") > 0)
            scanner.fail("the columns are not in the order of SWC",
                         "Give id, type, x, y, z, radius and parent.");
    }
}

/// NeuroMorpho gives a round soma as its centre and two points on its surface, all of its radius.
bool is_three_point_soma(const std::vector<const SwcPoint*>& soma) {
    constexpr double rounding = 0.05;  // of the radius, as files give few decimals
    if (soma.size() != 3 || soma[1]->parent != soma[2]->parent) return false;
    const Ball& centre = soma[0]->ball;
    return std::ranges::all_of(std::array{soma[1], soma[2]}, [&](const SwcPoint* point) {
        return std::abs(norm(point->ball.centre - centre.centre) - centre.radius) <=
               rounding * centre.radius;
    });
}

/// The ball that a soma stands for if it is drawn as an outline: round the middle of the line, at
/// its mean distance. An outline has no radii, or small ones and ends that come back together.
std::optional<Ball> ball_of_outline(const std::vector<const SwcPoint*>& soma) {
    constexpr double widest_opening = 0.55;  // of the line's length; a triangle's has a half
    constexpr double thickest_line = 0.5;    // of the ball's radius
    const auto at = [&](std::size_t i) { return soma[i % soma.size()]->ball.centre; };
    const auto side = [&](std::size_t i) { return distance(at(i), at(i + 1)); };
    const auto weight = [&](std::size_t i) { return (side(i) + side(i + soma.size() - 1)) / 2; };
    double round = 0;
    double thickest = 0;
    for (std::size_t i = 0; i < soma.size(); ++i) {
        round += side(i);
        thickest = std::max(thickest, soma[i]->ball.radius);
    }
    if (soma.size() < 3 || round == 0) return {};
    Ball ball;
    for (std::size_t i = 0; i < soma.size(); ++i) ball.centre += weight(i) / round * at(i);
    for (std::size_t i = 0; i < soma.size(); ++i)
        ball.radius += weight(i) / round * distance(at(i), ball.centre);
    const double opening = side(soma.size() - 1);
    const bool is_outline = thickest == 0 || (thickest < thickest_line * ball.radius &&
                                              opening <= widest_opening * (round - opening));
    return is_outline ? std::optional(ball) : std::nullopt;
}

/// For each point, the ball that takes its place, if it belongs to a soma that stands for one.
std::vector<std::optional<Ball>> round_somas(const std::vector<SwcPoint>& points,
                                             std::vector<Finding>& notes) {
    DisjointSets joined(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].is_soma && points[points[i].above].is_soma) joined.join(i, points[i].above);
    }
    std::map<std::size_t, std::vector<const SwcPoint*>> somas;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].is_soma) somas[joined.find(i)].push_back(&points[i]);
    }
    std::vector<std::optional<Ball>> balls(points.size());
    for (const auto& [root, soma] : somas) {
        const bool is_round = is_three_point_soma(soma);
        const std::optional<Ball> ball = is_round ? soma[0]->ball : ball_of_outline(soma);
        for (const SwcPoint* point : soma)
            balls[static_cast<std::size_t>(point - points.data())] = ball;
        if (!ball || is_round) continue;
        notes.push_back(
            {"soma_outlined",
             fmt::format("a soma that is drawn as an outline became a ball of radius {:.4g}",
                         ball->radius),
             soma.size(), ball->centre});
    }
    return balls;
}

Scene read_swc(const Input& input, const ReadOptions&, Progress& progress) {
    Scanner scanner(input, swc_syntax(input));
    skip_swc_heading(scanner);
    std::vector<SwcPoint> points;
    std::unordered_map<std::int64_t, std::size_t> places;
    std::size_t negative = 0;
    for (bool more = scanner.more(); more; more = scanner.next_line()) {
        progress.update(scanner.fraction());
        SwcPoint point{.offset = scanner.offset()};
        const std::int64_t id = scanner.integer("a point's number");
        if (!places.emplace(id, points.size()).second)
            scanner.fail(fmt::format("point {} is listed twice", id),
                         "Give each point its own number.");
        point.is_soma = scanner.integer("its type") == 1;
        point.ball.centre = scanner.point();
        point.ball.radius = scanner.number("its radius");
        if (!is_coordinate(point.ball.radius))
            scanner.fail(fmt::format("the radius {} is impossible", point.ball.radius),
                         "Correct it, or enter 0 if it is unknown.");
        if (point.ball.radius < 0) ++negative;
        point.ball.radius = std::abs(point.ball.radius);
        point.parent = scanner.integer("its parent's number, or -1");
        points.push_back(point);
    }
    if (points.empty()) input.fail("there is no line of id, type, x, y, z, radius and parent");

    for (SwcPoint& point : points) {
        const auto found = places.find(point.parent);
        if (found == places.end() && point.parent > 0) {
            input.fail_in_text(
                point.offset, fmt::format("its parent, point {}, is not in the file", point.parent),
                "Add that point, or enter -1 to start a tree here.");
        }
        point.above = found == places.end() ? static_cast<std::size_t>(&point - points.data())
                                            : found->second;
    }

    std::vector<Finding> notes;
    if (negative > 0)
        notes.push_back({"radius_assumed",
                         fmt::format("{} negative radii were read without their sign", negative),
                         negative});
    const std::vector<std::optional<Ball>> balls = round_somas(points, notes);
    Neuron neuron;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const SwcPoint& point = points[i];
        const SwcPoint& parent = points[point.above];
        if (balls[i]) {
            if (i == 0 || balls[i] != balls[i - 1])
                neuron.segments.push_back({*balls[i], *balls[i]});
            if (!parent.is_soma)
                neuron.segments.push_back(
                    {parent.ball,
                     {balls[i]->centre, std::min(parent.ball.radius, balls[i]->radius)}});
            continue;
        }
        Ball start = parent.ball;
        // A branch leaves the soma at its own width.
        const std::optional<Ball>& soma = balls[point.above];
        if (parent.is_soma && !point.is_soma)
            start.radius = std::min(soma ? soma->radius : start.radius, point.ball.radius);
        // A point of an outline may lie outside the ball.
        if (soma && start.centre != soma->centre)
            neuron.segments.push_back({Ball{soma->centre, start.radius}, start});
        neuron.segments.push_back({start, point.ball});
    }
    return source_scene(input, {.content = std::move(neuron)}, notes);
}

}  // namespace

Format swc_format() {
    return {
        .name = "SWC neuron", .extensions = {".swc"}, .kind = FormatKind::source, .read = read_swc};
}

}  // namespace tomomesh::io
