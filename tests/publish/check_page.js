// Runs in the browser, beside two frames that hold a report at desktop and at phone width. It reads
// the plots as a person would, by their ticks, and compares them and the tables with "data", the
// same report as JSON. The verdict is written into the element "verdict".
"use strict";

let checked = 0;
const faults = [];

function expect(good, what) {
    checked++;
    if (!good)
        faults.push(what);
}

const all = (root, selector) => [...root.querySelectorAll(selector)];
const unique = items => [...new Set(items)];
const quantity = (run, name) => run.quantities.find(item => item.name === name);
const runsOf = precision => data.runs.filter(run => run.precision === precision);
const precisions = () => unique(data.runs.map(run => run.precision));
const largest = (runs, pick) => Math.max(...runs.flatMap(run => run.quantities.map(pick)));

function figure(page, caption) {
    const found = all(page, "figure").find(
        item => item.querySelector("figcaption")?.textContent.startsWith(caption));
    if (!found)
        throw new Error(`no figure "${caption}"`);
    return found;
}

function cell(table, row, column) {
    const headings = all(table, "thead th").map(item => item.textContent.replace("*", ""));
    const line = all(table, "tbody tr").find(item => item.cells[0].textContent === row);
    return line.cells[headings.indexOf(column)];
}

// From a value to its position, by the first and last ticks.
function axis(ticks, name, log) {
    const place = tick => Number(tick.getAttribute(name));
    const named = text => ticks.find(tick => tick.textContent === text);
    const numbered = ticks.filter(tick => !log || tick.textContent !== "0");
    const [first, last] = [numbered[0], numbered.at(-1)];
    const measure = value => log ? Math.log10(value) : Number(value);
    return value => {
        if (named(String(value)))
            return place(named(String(value)));
        const share = (measure(value) - measure(first.textContent)) /
                      (measure(last.textContent) - measure(first.textContent));
        return place(first) + share * (place(last) - place(first));
    };
}

function plot(page, caption, logX, logY) {
    const svg = figure(page, caption).querySelector("svg");
    const x = axis(all(svg, ":scope > .x"), "x", logX);
    const y = axis(all(svg, ":scope > .y"), "y", logY);
    const paths = (name, kind) => all(svg, ".series")
        .filter(series => series.ariaLabel.startsWith(name)).flatMap(series => all(series, kind));
    const corners = path => [...path.getAttribute("d").matchAll(/[ML]([\d.]+) ([\d.]+)/g)];
    // "a" is null for a level. Lines leave out corners that are closer than the tolerance.
    const shows = (name, kind, a, b) => expect(
        paths(name, kind).flatMap(corners).some(
            at => Math.hypot(a === null ? 0 : at[1] - x(a), at[2] - y(b)) < (name === "published" ? 3 : 1)),
        `${caption}: ${name} lacks (${a}, ${b})`);
    return {svg, x, y, shows};
}

function checkDigits(table, column, runs, row) {
    const least = Math.min(...runs.flatMap(run => run.quantities.map(item => item.digits ?? 1e9)));
    const shown = Number(cell(table, row, column).textContent);
    expect(shown <= least && shown > least - 0.1001, `digits of ${row} at ${column}`);
}

function checkPlateTables(page) {
    for (const run of data.runs) {
        const frequency = run.parameters.frequency;
        checkDigits(figure(page, "Correct digits"), frequency, [run], run.precision);
        for (const item of run.quantities) {
            const table = figure(page, `${item.name}, by`);
            const rows = {[run.precision]: item.value, exact: item.exact, "paper 4a": item.published};
            for (const [row, value] of Object.entries(rows))
                expect(Number(cell(table, row, frequency).textContent) === Number(Number(value).toPrecision(5)),
                       `${item.name} of ${row} at ${frequency}`);
            const marked = cell(table, run.precision, frequency).querySelector(".wrong") !== null;
            expect(marked ? item.digits < 6 : item.digits > 3, `marks of ${run.precision} at ${frequency}`);
        }
    }
}

function checkPlatePlots(page) {
    const errors = plot(page, "Largest rounding error", false, true);
    const spreads = plot(page, "Largest spread", true, false);
    const residuals = plot(page, "Residual along", false, true);
    const response = plot(page, "scattered_pressure against", false, false);
    errors.shows("model error", ".line", null, largest(data.runs, item => item.model_error));
    for (const name of precisions()) {
        const runs = runsOf(name);
        errors.shows(name, ".mark", runs[0].bits, largest(runs, item => item.rounding_error));
        spreads.shows("spread", ".mark", Math.max(...runs.map(run => run.repeats.spread)), name);
        runs[0].residual.profile.forEach((value, i, profile) => residuals.shows(
            name, ".line", (i + 0.5) * runs[0].unknowns / profile.length + 0.5, value));
    }
    for (const run of [...runsOf("float"), ...runsOf("double")]) {
        const item = quantity(run, "scattered_pressure");
        response.shows(run.precision, ".mark", run.parameters.frequency, item.value);
        response.shows("exact", ".line", run.parameters.frequency, item.exact);
        response.shows("published", ".mark", run.parameters.frequency, item.published);
    }
    expect(figure(page, "scattered_pressure against").querySelector(".truth .line")
               .getAttribute("d").split("L").length > 20, "the exact response is not a curve");
}

// The colour at each crossing must be that of the scale at the crossing's value.
function checkMap(page, caption, field, values) {
    const map = plot(page, caption, false, false);
    const scale = axis(all(map.svg, ".key .x"), "x", false);
    const boxes = selector => all(map.svg, selector).map(
        tile => ({box: tile.getBBox(), colour: tile.getAttribute("color")}));
    const [tiles, steps] = [boxes(":scope > .heat"), boxes(".key .heat")];
    const within = (at, start, length) => at > start - 0.5 && at < start + length + 0.5;
    values.forEach((value, i) => {
        const x = map.x(field.x[i % field.x.length]);
        const y = map.y(field.y[Math.floor(i / field.x.length)]);
        const tile = tiles.find(({box}) => within(x, box.x, box.width) && within(y, box.y, box.height));
        expect(steps.some(({box, colour}) => colour === tile.colour && within(scale(value), box.x, box.width)),
               `${caption}: crossing ${i}`);
    });
}

function checkSlab(page) {
    const finest = data.points.at(-1);
    checkMap(page, "The reference's", finest.field, finest.field.values);
    checkMap(page, "Rounding error of the", finest.field, runsOf("float").at(-1).field_error);
    const series = data.convergence.find(item => item.order !== null);
    const errors = plot(page, `Discretisation and rounding error of ${series.quantity}`, true, true);
    series.meshes.forEach((mesh, i) => {
        const refinement = series.meshes[0].element / mesh.element;
        errors.shows("discretisation", ".line", refinement, series.errors[i]);
        errors.shows("float", ".mark", refinement, series.crossovers[0].rounding_errors[i]);
    });
}

function checkCases(page) {
    for (const name of unique(data.runs.map(run => run.case)))
        for (const precision of precisions())
            checkDigits(figure(page, "Correct digits by case"), name,
                        runsOf(precision).filter(run => run.case === name), precision);
}

function checkSweep(page) {
    const first = page.querySelector(".findings li, figure");
    expect(first.tagName === "LI", "findings do not come first");
    expect(all(page, "pre").at(-1).textContent === data.command, "the command differs");
    for (const [name, value] of Object.entries(data.environment))
        expect(cell(all(page, "table").at(-1), name, "value").textContent === value, `environment: ${name}`);
    expect(!data.label || page.querySelector("h1").textContent.includes(data.label), "the label differs");
}

function checkHistory(page) {
    let next = all(page, "h2").find(item => item.textContent === "History").nextElementSibling;
    while (!next.matches("h2, .plots"))
        next = next.nextElementSibling;
    expect(all(next.querySelector(".series"), ".mark").length === data.sweep, "not a marker for each night");
}

function checkAnyPage(page) {
    const root = page.documentElement;
    expect(root.scrollWidth <= root.clientWidth, `scrolls sideways at ${root.clientWidth} px`);
    expect(!page.querySelector("script, img, link, iframe, [href], [src]"), "it refers to something outside");
    expect(page.querySelector("section li, figure"), "there are no findings, tables or plots");
    for (const svg of all(page, "svg")) {
        const frame = svg.getBoundingClientRect();
        for (const part of [".x-title", ".y-title", ".x", ".y", ".series, .heat"])
            expect(svg.querySelector(part)?.outerHTML.includes("></text>") === false, `${svg.ariaLabel}: no ${part}`);
        for (const text of all(svg, "text")) {
            const box = text.getBoundingClientRect();
            expect(box.left >= frame.left - 1 && box.right <= frame.right + 1 && box.top >= frame.top - 1 &&
                       box.bottom <= frame.bottom + 1, `${svg.ariaLabel}: "${text.textContent}" is cut off`);
        }
    }
}

const kinds = {
    plate: [checkSweep, checkPlateTables, checkPlatePlots],
    slab: [checkSweep, checkSlab],
    cases: [checkSweep, checkCases],
    repeated: [checkSweep, checkHistory],
    bits: [page => {
        const curve = plot(page, "", false, true);
        for (const step of data.curve.filter(item => item.error > 0))
            curve.shows("", ".line, .mark", step.bits, step.error);
    }],
    other: [],
};

window.onload = () => {
    try {
        const pages = all(document, "iframe").map(frame => frame.contentDocument);
        pages.forEach(checkAnyPage);
        kinds[kind].forEach(check => check(pages[0]));
    } catch (error) {
        faults.push(error.stack);
    }
    document.getElementById("verdict").textContent =
        faults.length ? `wrong: ${faults.slice(0, 12).join("\n")}` : `right: ${checked} checks`;
};
