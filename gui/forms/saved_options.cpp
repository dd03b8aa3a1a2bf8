#include "tomomesh/gui/forms/saved_options.hpp"

#include <QJsonDocument>
#include <QJsonObject>

#include "tomomesh/gui/document/wording.hpp"

namespace tomomesh::gui {
namespace {

QJsonObject object_in(const std::string& json) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(json)).object();
}

/// A project without its images holds only the result of `done`, and Mesh it starts from that.
void drop_what_is_done(operations::Arguments& options, const operations::Arguments& done) {
    const auto is_done = [&](const std::string& name) {
        return options.has(name) && done.has(name);
    };
    for (const char* name : {"hole", "merge", "rebuild", "thickness", "membranes"}) {
        if (is_done(name)) options.values.erase(name);
    }
    if (!done.has("scale")) return;
    // The lengths were those of the input. Limits on volume are in the legend, and were scaled
    // there.
    for (const char* name : {"scale", "max-volume", "local-size", "box", "min-gap"})
        options.values.erase(name);
    for (const char* name : {"edge-length", "tolerance"}) {
        bool is_bare = false;
        const double length =
            options.has(name)
                ? text(operations::to_string(options.values.at(name))).toDouble(&is_bare)
                : 0;
        if (is_bare) options.values[name] = length * done.get<double>("scale");
    }
}

}  // namespace

std::string with_options(const std::string& view, const TypedOptions& options) {
    QJsonObject forms;
    for (const auto& [operation, fields] : options) {
        QJsonObject form;
        for (const auto& [name, typed] : fields) form[text(name)] = text(typed);
        if (!form.isEmpty()) forms[text(operation)] = form;
    }
    QJsonObject root = object_in(view);
    root["options"] = forms;
    return QJsonDocument(root).toJson(QJsonDocument::Compact).toStdString();
}

std::map<std::string, operations::Arguments> options_of(const runner::Project& project) {
    const operations::Arguments* meshed = nullptr;
    for (const runner::Entry& entry : project.history) {
        if (entry.step.operation == "mesh") meshed = &entry.step.arguments;
    }
    const QJsonValue saved = object_in(project.view).value("options");
    const QJsonObject forms = saved.toObject();
    std::map<std::string, operations::Arguments> options;
    for (const QString& operation : forms.keys()) {
        const QJsonObject form = forms[operation].toObject();
        for (const QString& name : form.keys())
            options[operation.toStdString()].values[name.toStdString()] =
                form[name].toString().toStdString();
    }
    if (meshed == nullptr) return options;
    if (!saved.isObject()) options["mesh"] = *meshed;
    if (project.scene->sources.empty()) drop_what_is_done(options["mesh"], *meshed);
    return options;
}

}  // namespace tomomesh::gui
