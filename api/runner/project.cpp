#include "tomomesh/runner/project.hpp"

namespace tomomesh::runner {

operations::Recipe Project::recipe() const {
    operations::Recipe recipe;
    for (const Entry& entry : history) recipe.steps.push_back(entry.step);
    return recipe;
}

Project without_times(Project project) {
    for (Entry& entry : project.history) entry.seconds = 0;
    return project;
}

const operations::Step* last_extraction(const Project& project) {
    const operations::Step* last = nullptr;
    for (const Entry& entry : project.history) {
        if (entry.step.operation == "extract" ||
            (last == nullptr && entry.step.operation == "mesh"))
            last = &entry.step;
    }
    return project.scene->extracted ? last : nullptr;
}

operations::Arguments extraction_part(const operations::Arguments& arguments) {
    operations::Arguments part;
    for (const operations::Parameter& parameter :
         operations::find_operation("extract").parameters) {
        const auto given = arguments.values.find(parameter.name);
        if (given != arguments.values.end() && given->second != parameter.fallback)
            part.values.insert(*given);
    }
    if (!part.has("membranes") && part.get_or<std::string>("box", "") != "image")
        part.values.erase("box");
    return part;
}

}  // namespace tomomesh::runner
