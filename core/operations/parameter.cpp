#include "tomomesh/operations/parameter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/lengths.hpp"

namespace tomomesh::operations {
namespace {

[[noreturn]] void refuse(const Parameter& parameter, const std::string& wanted,
                         const Value& given) {
    throw UsageError(
        fmt::format("--{} needs {}, not \"{}\"", parameter.name, wanted, to_string(given)));
}

void check_range(const Parameter& p, double number) {
    const bool high_enough = p.excludes_min ? number > p.min : number >= p.min;
    if (std::isfinite(number) && high_enough && number <= p.max) return;
    std::string wanted = "a number";
    if (std::isfinite(p.min))
        wanted += fmt::format(" {} {:g}", p.excludes_min ? "above" : "from", p.min);
    if (std::isfinite(p.max)) wanted += fmt::format(" up to {:g}", p.max);
    refuse(p, wanted, number);
}

template <class T>
const T& expect(const Parameter& parameter, const Value& value, const char* wanted) {
    if (!std::holds_alternative<T>(value)) refuse(parameter, wanted, value);
    return std::get<T>(value);
}

/// JSON does not tell 2 from 2.0, nor one empty list from another.
Value converted(const Parameter& parameter, const Value& value) {
    constexpr double exact_below = 1e15;  // a double holds every whole number up to here
    const auto* whole = std::get_if<std::int64_t>(&value);
    const auto* real = std::get_if<double>(&value);
    if (parameter.type == ParameterType::real && whole != nullptr)
        return static_cast<double>(*whole);
    if (parameter.type == ParameterType::integer && real != nullptr &&
        std::abs(*real) < exact_below && *real == std::floor(*real)) {
        return static_cast<std::int64_t>(*real);
    }
    if (value == Value(std::vector<double>{}) && parameter.type == ParameterType::texts) {
        return std::vector<std::string>{};
    }
    if (value == Value(std::vector<std::string>{}) && parameter.type == ParameterType::reals) {
        return std::vector<double>{};
    }
    return value;
}

std::vector<double> parse_numbers(const std::string& text, const std::string& flag) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        numbers.push_back(parse_number(text.substr(start, end - start), flag));
        start = end + 1;
    }
    return numbers;
}

/// A text such as "nucleus=500 nm^3", in its parts.
struct Measure {
    std::string start;  // up to and with any equals sign
    std::string numbers;
    std::string unit;
    int power = 1;
};

/// Nothing unless the text ends in a number and a unit.
std::optional<Measure> measure_in(std::string text) {
    const bool is_volume = text.ends_with("^3");
    if (is_volume) text.resize(text.size() - 2);
    const std::size_t first = text.rfind('=') + 1;
    const std::size_t end = text.find_last_of("0123456789.") + 1;
    const std::string unit = text.substr(std::min(text.find_first_not_of(' ', end), text.size()));
    for (const std::string& name : length_units()) {
        if (end > first && metres_in(name) == metres_in(unit))
            return Measure{text.substr(0, first), text.substr(first, end - first), name,
                           is_volume ? 3 : 1};
    }
    return {};
}

std::optional<Measure> measure_for(const Parameter& p, const std::string& text) {
    std::optional<Measure> measure = p.length_power != 0 ? measure_in(text) : std::nullopt;
    if (measure && measure->power != p.length_power)
        refuse(
            p,
            p.length_power == 3 ? "a volume, such as 500 or 500nm^3" : "a length, such as 8 or 8nm",
            text);
    return measure;
}

/// The text with plain numbers in the place of those that have a unit.
std::string text_in_unit(const Parameter& p, const std::string& text, const std::string& unit) {
    const std::optional<Measure> measure = measure_for(p, text);
    if (!measure) return text;
    if (metres_in(unit) == 0) {
        throw InputError(fmt::format(
            "--{} {} has a unit, but that of the input is not known. Give --input-unit, set the "
            "unit in the window, or write the number without one.",
            p.name, text));
    }
    std::vector<double> numbers = parse_numbers(measure->numbers, p.name);
    // Dividing by a whole power of ten keeps 80 angstrom at exactly 8 nm.
    const double up = std::pow(unit_ratio(measure->unit, unit), measure->power);
    const double down = std::pow(unit_ratio(unit, measure->unit), measure->power);
    for (double& number : numbers) number = up >= 1 ? number * up : number / down;
    return measure->start + to_string(numbers);
}

bool takes_numbers(const Parameter& p) {
    return p.type == ParameterType::real || p.type == ParameterType::reals;
}

Value checked(const Parameter& p, const Value& given) {
    if (const auto* text = std::get_if<std::string>(&given); text != nullptr && takes_numbers(p)) {
        if (const std::optional<Measure> measure = measure_for(p, *text)) {
            parse_value(p, measure->start + measure->numbers);
            return given;
        }
    }
    Value value = converted(p, given);
    switch (p.type) {
        case ParameterType::flag:
            expect<bool>(p, value, "true or false");
            break;
        case ParameterType::integer:
            check_range(p, static_cast<double>(expect<std::int64_t>(p, value, "a whole number")));
            break;
        case ParameterType::real:
            check_range(p, expect<double>(p, value, "a number"));
            break;
        case ParameterType::text:
            expect<std::string>(p, value, "text");
            break;
        case ParameterType::choice:
            if (std::ranges::count(p.choices, expect<std::string>(p, value, "a word")) == 0) {
                refuse(p, fmt::format("one of {}", fmt::join(p.choices, ", ")), value);
            }
            break;
        case ParameterType::reals: {
            const auto& numbers = expect<std::vector<double>>(p, value, "a list of numbers");
            if (p.count != 0 && numbers.size() != p.count) {
                refuse(p, fmt::format("{} numbers with commas between them", p.count), value);
            }
            for (const double number : numbers) check_range(p, number);
            break;
        }
        case ParameterType::texts:
            expect<std::vector<std::string>>(p, value, "a list of texts");
            break;
    }
    return value;
}

struct Printer {
    std::string operator()(const auto& single) const { return fmt::format("{}", single); }
    std::string operator()(const std::vector<double>& list) const {
        return fmt::format("{}", fmt::join(list, ","));
    }
    std::string operator()(const std::vector<std::string>& list) const {
        return fmt::format("{}", fmt::join(list, ", "));
    }
};

}  // namespace

Parameter positive_parameter(std::string name, std::string placeholder, std::string help) {
    return {.name = std::move(name),
            .help = std::move(help),
            .min = 0,
            .excludes_min = true,
            .placeholder = std::move(placeholder),
            .length_power = 1};
}

Parameter real_parameter(std::string name, std::string help, double fallback, double min,
                         double max) {
    return {std::move(name), std::move(help), ParameterType::real, fallback, min, max};
}

Parameter integer_parameter(std::string name, std::string help, int fallback, int min, int max) {
    return {std::move(name),        std::move(help),          ParameterType::integer,
            std::int64_t{fallback}, static_cast<double>(min), static_cast<double>(max)};
}

Parameter text_parameter(std::string name, std::string placeholder, std::string help,
                         bool required) {
    return {.name = std::move(name),
            .help = std::move(help),
            .type = ParameterType::text,
            .placeholder = std::move(placeholder),
            .required = required};
}

Parameter flag_parameter(std::string name, std::string help) {
    return {std::move(name), std::move(help), ParameterType::flag, false};
}

Parameter point_parameter(std::string name, std::string help) {
    constexpr double farthest = 1e30;  // formats that store floats can still hold the result
    return {.name = std::move(name),
            .help = std::move(help),
            .type = ParameterType::reals,
            .min = -farthest,
            .max = farthest,
            .count = 3,
            .placeholder = "x,y,z",
            .length_power = 1};
}

Parameter choice_parameter(std::string name, std::string help, std::vector<std::string> choices) {
    Parameter parameter{std::move(name), std::move(help), ParameterType::choice, choices.front()};
    parameter.choices = std::move(choices);
    return parameter;
}

Parameter without_default(Parameter parameter) {
    parameter.fallback.reset();
    return parameter;
}

Parameter advanced(Parameter parameter) {
    parameter.advanced = true;
    return parameter;
}

Parameter of_length(Parameter parameter, int power) {
    parameter.length_power = power;
    return parameter;
}

Arguments Arguments::only(const std::vector<Parameter>& parameters) const {
    Arguments part{{}, unit, attachments};
    for (const Parameter& parameter : parameters) {
        if (has(parameter.name)) part.values[parameter.name] = values.at(parameter.name);
    }
    return part;
}

const Parameter& find_parameter(const std::vector<Parameter>& parameters, const std::string& name) {
    for (const Parameter& parameter : parameters) {
        if (parameter.name == name) return parameter;
    }
    throw UsageError(fmt::format("there is no parameter \"{}\" here", name));
}

double parse_number(const std::string& text, const std::string& flag) {
    const std::size_t first = std::min(text.find_first_not_of(" +"), text.size());
    const char* end = text.data() + std::max(first, text.find_last_not_of(' ') + 1);
    double number = 0;
    const auto [stop, error] = std::from_chars(text.data() + first, end, number);
    if (error != std::errc() || stop != end || !std::isfinite(number)) {
        throw UsageError(fmt::format("--{} needs a number such as 1.5, not \"{}\"", flag, text));
    }
    return number;
}

Value parse_value(const Parameter& parameter, const std::string& text) {
    if (takes_numbers(parameter) && measure_for(parameter, text)) return checked(parameter, text);
    switch (parameter.type) {
        case ParameterType::flag:
            return checked(parameter,
                           text == "true" || text == "false" ? Value(text == "true") : text);
        case ParameterType::integer:
        case ParameterType::real:
            return checked(parameter, parse_number(text, parameter.name));
        case ParameterType::reals:
            return checked(parameter, parse_numbers(text, parameter.name));
        case ParameterType::texts:
            return std::vector<std::string>{text};
        default:
            return checked(parameter, text);
    }
}

std::string unit_in(const Value& value) {
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr ? measure_in(*text).value_or(Measure{}).unit : "";
}

Arguments in_unit(const std::vector<Parameter>& parameters, Arguments arguments,
                  const std::string& unit) {
    arguments.unit = unit;
    for (const Parameter& parameter : parameters) {
        if (parameter.length_power == 0 || !arguments.has(parameter.name)) continue;
        Value& value = arguments.values[parameter.name];
        if (auto* texts = std::get_if<std::vector<std::string>>(&value)) {
            for (std::string& text : *texts) text = text_in_unit(parameter, text, unit);
        } else if (!unit_in(value).empty()) {
            value =
                parse_value(parameter, text_in_unit(parameter, std::get<std::string>(value), unit));
        }
    }
    return arguments;
}

std::string to_string(const Value& value) {
    return std::visit(Printer{}, value);
}

Arguments complete(const std::vector<Parameter>& parameters, const Arguments& given) {
    Arguments all{{}, given.unit, given.attachments};
    for (const auto& [name, value] : given.values)
        all.values[name] = checked(find_parameter(parameters, name), value);
    for (const Parameter& parameter : parameters) {
        if (all.has(parameter.name)) continue;
        if (parameter.required) throw UsageError(fmt::format("--{} is needed", parameter.name));
        if (parameter.fallback) all.values[parameter.name] = *parameter.fallback;
    }
    return all;
}

}  // namespace tomomesh::operations
