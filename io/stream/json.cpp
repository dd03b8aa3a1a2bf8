#include "tomomesh/io/stream/json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tomomesh/io/stream/limits.hpp"

namespace tomomesh::io {

std::string quote_bare_numbers(std::string_view text) {
    constexpr std::array<std::array<std::string_view, 2>, 3> words{
        {{"NaN", R"("" )"}, {"Infinity", R"("inf"   )"}, {"-Infinity", R"("-inf"   )"}}};
    std::string quoted(text);
    bool in_string = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '"') in_string = !in_string;
        if (in_string && text[at] == '\\') ++at;
        for (const auto& [bare, string] : words) {
            if (in_string || !text.substr(at).starts_with(bare)) continue;
            string.copy(&quoted[at], string.size());
            at += bare.size() - 1;
        }
    }
    return quoted;
}

nlohmann::json parse_json_object(const Input& file, std::string_view text) {
    using Json = nlohmann::json;
    const auto limit_depth = [&](int depth, Json::parse_event_t, Json&) {
        if (depth > static_cast<int>(limits::nesting)) file.fail("it nests too deeply");
        return true;
    };
    constexpr std::string_view advice = "Correct it, or save the data again.";
    try {
        Json json = Json::parse(quote_bare_numbers(text), limit_depth);
        if (!json.is_object()) file.fail("it holds no JSON object", advice);
        return json;
    } catch (const Json::parse_error& error) {
        if (text.size() == file.text().size())
            file.fail_in_text(error.byte - 1, "this is not valid JSON", advice);
        file.fail_at(fmt::format("byte {} of its JSON", error.byte), "this is not valid", advice);
    } catch (const Json::out_of_range&) {
        file.fail("a number in its JSON is too large", advice);
    }
}

const nlohmann::json& json_member(const nlohmann::json& object, const std::string& key) {
    static const nlohmann::json none;
    return object.contains(key) ? object.at(key) : none;
}

std::string json_text(const nlohmann::json& json) {
    return json.is_string() ? json.get<std::string>() : "";
}

void trusting_metadata(const Input& input, std::string_view format,
                       const std::function<void()>& read) {
    try {
        read();
    } catch (const nlohmann::json::exception& error) {
        const std::string_view cause = error.what();
        input.fail(fmt::format("its metadata are not as {} has them ({})", format,
                               cause.substr(cause.find("] ") + 2)),
                   "Correct them, or save the data again.");
    }
}

}  // namespace tomomesh::io
