package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import spbm.system.harness.Browser;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * The map of a real mesh in headless Chromium, in a namespace from which no internet is reached.
 */
@SystemTest
class MapTest {
  private static final String MARKUP = "<img src=x onerror=document.title=1>";

  @Test
  void theMapFollowsTheMesh() {
    Needs.programs("chromium", "chromedriver");
    try (Mesh mesh =
            Mesh.at(1100, 1100, 1300, 1100, 1100, 1300, 1500, 1100)
                .set(0, "http.listen", 8080)
                .start();
        Browser phone = new Browser(mesh.node(0), 360, 740);
        Flow flow = mesh.flow("239.2.3.1", 0, 0, 3).awaitRoute()) {
      assertThat(mesh.node(0).namespace().check("ss", "-Hltn", "sport = 8080"))
          .contains("127.0.0.1:8080")
          .hasLineCount(1);
      phone.open("http://localhost:8080/");
      Wait.untilAsserted(
          () ->
              assertThat(phone.text("#neighbors"))
                  .contains(mesh.node(1).mac(), mesh.node(2).mac(), "200 m"));
      assertThat(phone.text("#groups")).contains("239.2.3.1");
      assertThat(phone.text("#summary")).contains("open mesh");
      assertNorthIsUp(phone);
      Wait.untilAsserted(
          () ->
              assertThat(phone.number("document.querySelectorAll('#map rect.square').length"))
                  .isPositive());
      Wait.untilAsserted(
          () -> {
            flow.burst(1);
            assertThat(
                    phone.number(
                        "parseFloat(document.querySelector('#rates dd').textContent) || 0"))
                .isPositive();
          });
      assertThat(phone.number("document.documentElement.scrollWidth")).isEqualTo(360);

      double range = phone.number("document.querySelector('#map .range').r.baseVal.value");
      phone.evaluate("document.getElementById('area').click()");
      assertThat(phone.number("document.querySelector('#map .range').r.baseVal.value"))
          .isLessThan(range / 4);

      mesh.node(0).request("write pos none");
      Wait.untilAsserted(() -> assertThat(phone.text("#warnings")).contains("no position"));
      assertMarkupStaysText(phone);
      assertThat(phone.errors()).isEmpty();

      mesh.node(0).stopDaemon();
      Wait.untilAsserted(() -> assertThat(phone.text("#warnings")).contains("does not answer"));
    }
  }

  private static void assertNorthIsUp(Browser browser) {
    String offset =
        "(dots => dots[%1$d].%2$s.baseVal.value - dots.at(-1).%2$s.baseVal.value)([...document.querySelectorAll('circle.neighbor, circle.self')])";
    assertThat(browser.number(offset.formatted(0, "cx"))).as("node 1 is east").isGreaterThan(20);
    assertThat(browser.number(offset.formatted(1, "cy"))).as("node 2 is north").isLessThan(-20);
  }

  /**
   * No frame carries text today, so the page gets its real state with markup in each text field.
   */
  private static void assertMarkupStaysText(Browser browser) {
    String page =
        browser
            .evaluate(
                """
                fetch("state.json").then(reply => reply.json()).then(state => {
                  const markup = "%s";
                  state.status.warnings = [markup];
                  state.status.protocol = state.neighbortable.neighbors[0].node = markup;
                  state.membertable.local.push({node: markup, groups: [markup], group_count: 1});
                  show(state);
                  return document.images.length + " images " + document.body.textContent;
                })"""
                    .formatted(MARKUP))
            .text("value");
    assertThat(page).startsWith("0 images").contains(MARKUP);
  }
}
