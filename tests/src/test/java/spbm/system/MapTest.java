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
                .set(2, "node.name", MARKUP)
                .unplaced(3)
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
      Wait.untilAsserted(
          () -> assertThat(phone.text("#nodes")).contains("node0", "node1", MARKUP, "node3"));
      assertThat(phone.evaluate("byId('map').textContent").text("value")).contains(MARKUP, "node3");
      assertThat(count(phone, "img")).isZero();
      assertNorthIsUp(phone);
      assertThat(count(phone, "#map .link")).isEqualTo(3);
      assertThat(phone.number(offset(".unplaced", "cx")))
          .as("node 3 has no position, and is laid out beyond node 1")
          .isGreaterThan(phone.number(offset(".neighbor", "cx")));

      Wait.untilAsserted(
          () -> {
            flow.burst(1);
            assertThat(phone.text("#flows")).contains("node0", "239.2.3.1:5000");
            phone.evaluate("page.group || document.querySelector('#flows td').click()");
            assertThat(count(phone, "#map .path")).isGreaterThanOrEqualTo(2);
            assertThat(count(phone, "#map .member")).isEqualTo(2);
          });
      phone.evaluate("document.querySelector('#nodes tr:last-child td').click()");
      assertThat(phone.text("#chosen")).contains("node3", "10.77.0.4", "239.2.3.1", "node1");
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
      mesh.node(2).stopDaemon();
      Wait.untilAsserted(() -> assertThat(phone.text("#nodes")).contains("gone, seen"));
      assertThat(count(phone, "#map circle.gone")).isEqualTo(1);
      assertThat(phone.errors()).isEmpty();

      mesh.node(0).stopDaemon();
      Wait.untilAsserted(() -> assertThat(phone.text("#warnings")).contains("does not answer"));
    }
  }

  private static void assertNorthIsUp(Browser browser) {
    assertThat(browser.number(offset(".neighbor", "cx"))).as("node 1 is east").isGreaterThan(20);
    assertThat(browser.number(offset(".neighbor + .neighbor", "cy")))
        .as("node 2 is north")
        .isLessThan(-20);
  }

  /** An expression for the pixels from this node to the first of that kind. */
  private static String offset(String kind, String coordinate) {
    String at = "document.querySelector('#map %s')." + coordinate + ".baseVal.value";
    return at.formatted(kind) + " - " + at.formatted(".self");
  }

  private static double count(Browser browser, String selector) {
    return browser.number("document.querySelectorAll('" + selector + "').length");
  }
}
