package spbm.lab.study;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import spbm.common.Version;

/** A study as one HTML page that needs no other file, no script and no network. */
final class StudyReport {
  private static final String STYLE =
      """
      :root { color-scheme: light dark; --line: #8884; --faint: #777 }
      body { font: 16px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
      p { max-width: 50rem }
      h2 { margin-top: 2.5rem; border-bottom: 1px solid var(--line) }
      .wide { overflow-x: auto }
      table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
      th, td { text-align: left; vertical-align: top; padding: .3rem .7rem; border-bottom: 1px solid var(--line) }
      td p { margin: 0 0 .4rem }
      .claims td:first-child { width: 42% }
      .numbers td, .verdict { white-space: nowrap }
      code { font-size: .8rem; overflow-wrap: anywhere }
      .verdict { font-weight: 600 }
      .holds { color: #12864b } .holds-in-part { color: #b07100 } .does-not-hold, .short { color: #d0342c }
      .note, .not-measured, summary { color: var(--faint) }
      .charts { display: grid; gap: 1rem 2rem; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)) }
      .small { grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)) }
      figure { margin: 0 } figcaption { font-weight: 600 }
      svg text { font-size: 12px; fill: currentColor } .grid { stroke: var(--line) } .whisker { stroke: currentColor }
      .legend { margin: 0; font-size: .85rem } .legend span { display: inline-block; margin-right: .8rem }
      .legend i { display: inline-block; width: 1.2rem; margin-right: .3rem; vertical-align: middle }
      details { margin-top: .6rem } summary { cursor: pointer }
      """;

  private static final int MOST_READINGS_SHOWN = 12;

  private final StringBuilder out = new StringBuilder();
  private final Study study;
  private final Runs runs;

  private StudyReport(Study study, Runs runs) {
    this.study = study;
    this.runs = runs;
  }

  static String html(Study study, Runs runs, List<Verdict> verdicts) {
    StudyReport report = new StudyReport(study, runs);
    report.head();
    report.claims(verdicts);
    study.experiments().forEach(report::experiment);
    return report.out.append("</body></html>\n").toString();
  }

  private void head() {
    out.append("<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>")
        .append("<meta name='viewport' content='width=device-width, initial-scale=1'>")
        .append("<link rel='icon' href='data:,'>")
        .append(Html.element("title", study.title()))
        .append("<style>\n" + STYLE + "</style></head><body>\n")
        .append(Html.element("h1", study.title()))
        .append(Html.paragraphs(study.about()))
        .append("<p class='note'>Simulated by spbm-lab ")
        .append(Html.escape(Version.number()))
        .append(
            ". Figures are means over seeds; bars and ± give the 95% confidence interval.</p>\n");
    study
        .leftOut()
        .forEach(line -> out.append("<p class='short'>Left out: " + Html.escape(line) + "</p>\n"));
    if (study.quick()) {
      out.append(
          "<p class='short'>This is a quick run, with fewer seeds, points and seconds."
              + " Run the study without --quick before you quote it.</p>\n");
    }
  }

  private void claims(List<Verdict> verdicts) {
    if (verdicts.isEmpty()) {
      return;
    }
    out.append("<h2>Claims</h2><div class='wide'><table class='claims'>")
        .append("<tr><th>Claim</th><th>Measured</th><th>Verdict</th></tr>\n");
    for (Verdict verdict : verdicts) {
      Study.Claim claim = verdict.claim();
      out.append("<tr><td>").append(Html.paragraphs(claim.says())).append("<div class='note'>");
      out.append(Html.paragraphs(claim.note()));
      out.append(verdict.fallsShort() ? Html.paragraphs(claim.otherwise()) : "");
      out.append("</div></td><td>");
      claim
          .conditions()
          .forEach(
              each -> out.append("<p>Where " + Html.element("code", each.toString()) + "</p>"));
      claim.tests().forEach(test -> readings(verdict, test));
      out.append("</td><td class='verdict ").append(verdict.word().replace(' ', '-')).append("'>");
      out.append(verdict.word()).append("</td></tr>\n");
    }
    out.append("</table></div>\n");
  }

  private void readings(Verdict verdict, Comparison test) {
    out.append("<p>").append(Html.element("code", test.toString()));
    List<Verdict.Reading> readings =
        verdict.readings().stream().filter(each -> each.test().equals(test)).toList();
    boolean many = readings.size() > MOST_READINGS_SHOWN;
    if (many) {
      long held = readings.stream().filter(Verdict.Reading::holds).count();
      out.append("</p><details><summary>" + held + " of " + readings.size() + " hold</summary><p>");
    }
    for (Verdict.Reading reading : readings) {
      out.append(reading.holds() ? "<br><span>✓ " : "<br><span class='short'>✗ ");
      out.append(Html.escape(reading.text())).append("</span>");
    }
    if (readings.isEmpty()) {
      out.append("<br><span class='note'>left out of this run</span>");
    }
    out.append(many ? "</p></details>" : "</p>");
  }

  private void experiment(Study.Experiment experiment) {
    out.append("<section id='").append(experiment.name()).append("'>");
    out.append(Html.element("h2", experiment.title())).append(Html.paragraphs(experiment.about()));
    boolean scatters = experiment.charts().stream().anyMatch(Study.Plot::scatter);
    out.append(scatters ? "<div class='charts small'>\n" : "<div class='charts'>\n");
    for (Study.Plot plot : experiment.charts()) {
      out.append(
          plot.scatter()
              ? Scatter.html(study, experiment, plot.metrics(), runs)
              : Chart.html(study, experiment, plot.metrics(), runs));
    }
    out.append("</div><details").append(experiment.cells().size() <= 12 ? " open" : "");
    out.append("><summary>Figures</summary><div class='wide'><table class='numbers'>\n");
    String tag = "th";
    for (List<String> row : Figures.rows(study, experiment, runs)) {
      out.append("<tr>");
      for (String cell : row) {
        out.append(Html.element(tag, cell));
      }
      out.append("</tr>\n");
      tag = "td";
    }
    List<Long> seeds = experiment.seeds();
    out.append("</table></div></details><details><summary>Scenario; seeds ");
    out.append(seeds.get(0))
        .append(" to ")
        .append(seeds.get(seeds.size() - 1))
        .append("</summary>");
    out.append(Html.element("code", sharedKeys(experiment))).append("</details></section>\n");
  }

  /** The keys that are the same in all of an experiment's cells. */
  private static String sharedKeys(Study.Experiment experiment) {
    Map<String, String> shared = new TreeMap<>(Runs.keysOf(experiment.cells().get(0)));
    experiment.cells().forEach(cell -> shared.entrySet().retainAll(Runs.keysOf(cell).entrySet()));
    return shared.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
  }
}
