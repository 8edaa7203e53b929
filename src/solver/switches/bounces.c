#include "solver/switches/bounces.h"

void bounces_before_event(Switches *switches, double t, const double *y, double nudge) {
    switches_find_headings(switches, t, y, nudge, switches->g[0], switches->g[1]);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchRecord *record = &switches->record[i];
        if (record->instant.has_met_event)
            continue;
        record->instant.has_met_event = true;
        record->instant.g = switches->g[0][i];
        record->instant.heading = switches->g[1][i];
        record->instant.hysteresis = record->hysteresis;
    }
}

void bounces_after_event(Switches *switches, double t, const double *y, double nudge) {
    switches_find_headings(switches, t, y, nudge, switches->g[0], switches->g[1]);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        SwitchRecord *record = &switches->record[i];
        const double g = switches->g[0][i], crossing = record->instant.crossing,
                     before = record->instant.heading, after = switches->g[1][i];
        const bool is_on_root = crossing != 0 && fabs(g) <= fabs(record->instant.g);
        record->hysteresis = record->instant.hysteresis; // an earlier event's turn may be undone
        // When bounces get so small that the heading is rounding, they must still count as turns,
        // so that the pile-up is reported and the ball does not fall through.
        const bool turned = before != after || (after != crossing && record->hysteresis != 0);
        if (is_on_root && turned && !isnan(before + after) &&
            switches->system->switches[i].feeds_event)
            switch_count_as(record, g, -crossing);
    }
    switches_settle(switches, t, y);
}
