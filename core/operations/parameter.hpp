#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace tomomesh::operations {

enum class ParameterType {
    flag,     // bool
    integer,  // std::int64_t
    real,     // double
    text,     // std::string
    choice,   // std::string, one of `choices`
    reals,    // std::vector<double>, typed as "1,2,3"
    texts,    // std::vector<std::string>; the flag may be repeated
};

using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                           std::vector<std::string>>;

/// What a parameter's file holds. Operations read no files, so the caller attaches the content.
enum class FileKind { none, scene, points };

struct Attachments;  // see attachments.hpp

/// One setting of an operation: its flag, its field in a form and its key in a recipe.
struct Parameter {
    std::string name{};  // in kebab-case, as in "--edge-length"
    std::string help{};
    ParameterType type = ParameterType::real;
    std::optional<Value> fallback{};  // the default; without one it is chosen from the data
    double min = -std::numeric_limits<double>::infinity();
    double max = std::numeric_limits<double>::infinity();
    bool excludes_min = false;
    std::vector<std::string> choices{};
    std::size_t count = 0;      // how many `reals`; 0 for any number
    std::string placeholder{};  // stands for the value in help, such as "L" or "x,y,z"
    bool required = false;
    bool advanced = false;  // forms may fold it away

    /// 1 for lengths and 3 for volumes, whose numbers may be followed by a unit, as in "8nm" or
    /// "1,1,2 um" or "5nm^3". Such a value stays text until `in_unit` converts it.
    int length_power = 0;

    FileKind file = FileKind::none;  // of a text that is a path
};

/// The range of a given length or scale. Within this range, a product of six lengths neither
/// overflows nor underflows.
inline constexpr double least_scale = 1e-15;
inline constexpr double greatest_scale = 1e15;

/// A length above zero, chosen from the data unless given.
Parameter positive_parameter(std::string name, std::string placeholder, std::string help);
Parameter real_parameter(std::string name, std::string help, double fallback, double min,
                         double max);
Parameter integer_parameter(std::string name, std::string help, int fallback, int min, int max);
Parameter text_parameter(std::string name, std::string placeholder, std::string help,
                         bool required = false);
Parameter flag_parameter(std::string name, std::string help);

/// A point or a displacement, which has no default.
Parameter point_parameter(std::string name, std::string help);

/// The first choice is the default.
Parameter choice_parameter(std::string name, std::string help, std::vector<std::string> choices);

/// The same parameter, with no value unless one is given.
Parameter without_default(Parameter parameter);

/// The same parameter, for forms to fold away.
Parameter advanced(Parameter parameter);

/// The same parameter, measured in this power of length.
Parameter of_length(Parameter parameter, int power = 1);

/// Values by parameter name.
struct Arguments {
    std::map<std::string, Value> values;
    std::string unit{};  // of their lengths, once `in_unit` has converted them; empty if unknown
    std::shared_ptr<const Attachments> attachments{};  // what their files hold

    bool has(const std::string& name) const { return values.contains(name); }

    /// Precondition: there is a value, and it has this type.
    template <class T>
    const T& get(const std::string& name) const {
        return std::get<T>(values.at(name));
    }

    template <class T>
    T get_or(const std::string& name, const T& otherwise) const {
        return has(name) ? get<T>(name) : otherwise;
    }

    int integer(const std::string& name) const { return static_cast<int>(get<std::int64_t>(name)); }

    /// The arguments that belong to these parameters.
    Arguments only(const std::vector<Parameter>& parameters) const;
};

/// @throws UsageError if none is called so.
const Parameter& find_parameter(const std::vector<Parameter>& parameters, const std::string& name);

/// Reads a finite number as the user typed it for the named flag, whatever the locale.
/// @throws UsageError
double parse_number(const std::string& text, const std::string& flag);

/// Reads a value as the user typed it. For `texts`, the result holds this one item.
/// @throws UsageError if it is not of the parameter's type or is out of its range.
Value parse_value(const Parameter& parameter, const std::string& text);

/// The unit that follows the numbers of a length, as a scene spells it; empty if there is none.
std::string unit_in(const Value& value);

/// The arguments with all lengths as plain numbers in this unit.
/// @throws InputError if a length has a unit while `unit` is empty; UsageError.
Arguments in_unit(const std::vector<Parameter>& parameters, Arguments arguments,
                  const std::string& unit);

/// The value as a user would type it; `texts` are joined by ", ".
std::string to_string(const Value& value);

/// Checks the arguments against the parameters, and adds the defaults.
/// @throws UsageError for an unknown name, a wrong type, a value out of range or a missing one.
Arguments complete(const std::vector<Parameter>& parameters, const Arguments& given);

}  // namespace tomomesh::operations
