package io.ribwatch.alerting.neighbors;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rib.Sighting;

/**
 * What is wrong with one route to or from a neighbour.
 *
 * @param why for a leak outward the neighbour that it entered from, and otherwise a clause such as "a default route"
 * @param unsure reports of two sessions that arrive out of step can show the same, so it has to last
 */
record Offence(Rule rule, Sighting route, String why, Reach reach, boolean unsure) {
    Offence sure() {
        return new Offence(rule, route, why, reach, false);
    }
}
