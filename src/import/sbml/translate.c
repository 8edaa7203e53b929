#include "import/sbml/translate.h"

#include "import/sbml/declare.h"
#include "import/sbml/equations.h"
#include "import/sbml/events.h"
#include "import/sbml/flatten.h"
#include "import/sbml/names.h"
#include "import/sbml/roles.h"
#include "import/sbml/values.h"

enum { COLUMNS_WIDTH = 90 };

static bool is_column(const Quantity *quantity) {
    return quantity->kind == KIND_SPECIES || quantity->rate.tree;
}

// And there are some: a config without states shows its helpers.
static bool columns_are_the_states(const SbmlModel *model) {
    bool has_states = false;
    for (size_t i = 0; i < model->quantities.count; i++) {
        const Quantity *quantity = model->quantities.items[i];
        const bool is_state = quantity->role == ROLE_STATE || quantity->role == ROLE_UNKNOWN;
        if (is_column(quantity) != is_state)
            return false;
        has_states |= is_state;
    }
    return has_states;
}

// Time, the species, and whatever else has a rate rule.
static void write_columns(const SbmlModel *model, Draft *config, Place place) {
    Arena *arena = model->arena;
    Text line = {0};
    text_add(arena, &line, "output = { columns = [\"t\"");
    for (int wants_species = 1; wants_species >= 0; wants_species--) {
        for (size_t i = 0; i < model->quantities.count; i++) {
            const Quantity *quantity = model->quantities.items[i];
            if (!is_column(quantity) || (quantity->kind == KIND_SPECIES) != wants_species)
                continue;
            text_add(arena, &line, ",");
            if (line.count + strlen(quantity->name) > COLUMNS_WIDTH) {
                draft_line(config, place, NULL, "%s", line.items);
                line.count = 0;
                text_add(arena, &line, " ");
            }
            text_add(arena, &line, arena_format(arena, " \"%s\"", quantity->name));
        }
    }
    draft_line(config, place, NULL, "%s]; };", line.items);
}

static Draft write_config(SbmlModel *model) {
    Arena *arena = model->arena;
    Draft equations = equations_write(model);
    const Draft events = events_write(model), initial = initial_write(model),
                parameters = parameters_write(model);
    equations_add_divisions(model, &equations);

    const Place place = place_of(model, model->sbml);
    const char *title = plain_title(arena, Model_isSetName(model->sbml) ? Model_getName(model->sbml)
                                                                        : Model_getId(model->sbml));
    Draft config = {.arena = arena};
    if (*title)
        draft_line(&config, place, NULL, "# %s", title);
    draft_line(&config, place, NULL, "equations = \"");
    draft_append(&config, &equations);
    draft_line(&config, place, NULL, "\";");
    draft_enclose(&config, place, "parameters = {", &parameters, "};");
    draft_enclose(&config, place, "initial = {", &initial, "};");
    draft_enclose(&config, place, "events = (", &events, ");");
    if (!columns_are_the_states(model))
        write_columns(model, &config, place);
    draft_line(&config, place, NULL, "# t_end = 100;  # SBML does not say how far to integrate");
    return config;
}

Translation translate_sbml(SbmlFiles *files, const Source *source) {
    Arena *arena = files->inputs.arena;
    const Definitions definitions = submodels_find(files, files_add(files, source));
    const Digest digest = digest_write(arena, &definitions);
    SbmlModel model = {arena, &digest, .sbml = flat_model(arena, &digest)};
    declare_model(&model);
    roles_assign(&model);
    names_assign(&model);
    const Draft config = write_config(&model);
    return (Translation){config, model.unset};
}
