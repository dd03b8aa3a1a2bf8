#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tomomesh/analysis/curvature.hpp"
#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/checksum.hpp"
#include "tomomesh/io/project_body.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/runner/project.hpp"

// A file is the signature, the format version, the SHA-256 of the body, and the body.

namespace tomomesh::runner {
namespace {

constexpr std::string_view signature = "tomomesh project\n";
constexpr std::uint32_t format_version = 1;
constexpr std::size_t checksum_size = 32;
constexpr std::size_t checksum_at = signature.size() + sizeof format_version;
constexpr std::size_t body_at = checksum_at + checksum_size;

void require(bool holds, const char* otherwise) {
    if (!holds) throw InputError(otherwise);
}

// The view is a key beside the recipe's own, which a reader that does not know it passes over.

std::string with_view(std::string recipe, const std::string& view) {
    if (!view.empty()) recipe.insert(recipe.rfind('}'), ", \"view\": " + view);
    return recipe;
}

std::string view_in(const std::string& recipe) {
    using Json = nlohmann::json;
    constexpr int deepest = 4;  // of a view's values; a deeper one would be written recursively
    const auto is_shallow = [](int depth, Json::parse_event_t, const Json&) {
        return depth <= deepest;
    };
    const std::size_t at = recipe.rfind("\"view\":");
    if (at == std::string::npos) return {};
    const Json root = Json::parse("{" + recipe.substr(at), is_shallow, false);
    return root.contains("view") ? root["view"].dump() : "";
}

/// Finds from the history which fields were measured, for a project that stores no powers of
/// length. Each measure of a length has left its mean among the figures.
std::map<std::string, int> length_powers_in(const std::vector<Entry>& history) {
    std::map<std::string, int> powers;
    for (const Entry& entry : history) {
        if (entry.step.operation == "curvature")
            powers.insert(analysis::curvature_measures.begin(), analysis::curvature_measures.end());
        for (const Figure& figure : entry.report.figures) {
            if (figure.key.ends_with("_mean"))
                powers[figure.key.substr(0, figure.key.rfind('_'))] = 1;
        }
    }
    return powers;
}

Project read_body(std::string_view bytes) {
    io::ProjectBody body = io::decode_project_body(bytes);
    operations::compact(body.scene);
    const auto scene = std::make_shared<Scene>(std::move(body.scene));
    Project project{scene, body.history.inputs};
    const operations::Recipe recipe = operations::parse_recipe(body.history.recipe, "history");
    const std::vector<io::StepOutcome>& outcomes = body.history.outcomes;
    require(recipe.steps.size() == outcomes.size(), "its history is incomplete");
    for (std::size_t i = 0; i < outcomes.size(); ++i)
        project.history.push_back({recipe.steps[i], outcomes[i].report, outcomes[i].seconds});
    if (!body.has_length_powers) scene->set_length_powers(length_powers_in(project.history));
    project.view = view_in(body.history.recipe);
    return project;
}

}  // namespace

bool is_project_file(const std::filesystem::path& path) {
    return io::lower_case(path.extension().native()) == project_extension;
}

std::string encode(const Project& project) {
    std::string header(signature);
    header.append(reinterpret_cast<const char*>(&format_version), sizeof format_version);
    header.resize(body_at);
    io::ProjectHistory history{
        .inputs = project.inputs,
        .recipe = with_view(operations::to_json(project.recipe()), project.view)};
    for (const Entry& entry : project.history)
        history.outcomes.push_back({entry.report, entry.seconds});
    std::string bytes = io::encode_project_body(*project.scene, history, header);
    bytes.replace(checksum_at, checksum_size,
                  io::sha256_of(std::string_view(bytes).substr(body_at)));
    return bytes;
}

Project decode_project(std::string_view bytes, const std::string& file_name) {
    if (!bytes.starts_with(signature)) {
        throw InputError(file_name + ": this is not a tomomesh project: its first line is wrong.");
    }
    std::uint32_t version = 0;
    try {
        require(bytes.size() >= body_at, "it ends too early");
        bytes.copy(reinterpret_cast<char*>(&version), sizeof version, signature.size());
        require(version > 0, "it has no format version");
        if (version <= format_version) {
            const std::string_view body = bytes.substr(body_at);
            require(io::sha256_of(body) == bytes.substr(checksum_at, checksum_size),
                    "its checksum does not match");
            return read_body(body);
        }
    } catch (const Error& cause) {
        throw InputError(fmt::format("{}: this project is damaged: {}. Open a backup of it.",
                                     file_name, cause.what()));
    }
    throw InputError(
        fmt::format("{}: this project is from a newer version of tomomesh (format {}; this one "
                    "reads up to {}). Update to open it.",
                    file_name, version, format_version));
}

}  // namespace tomomesh::runner
