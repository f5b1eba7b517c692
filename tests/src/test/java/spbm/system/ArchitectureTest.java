package spbm.system;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import spbm.routing.node.LongMap;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** Who may use whom, and the one rule: a Router does no I/O. */
class ArchitectureTest {
  static final List<String> PROTOCOLS =
      List.of("flood", "classic", "spbm", "cbf", "odmrp", "maodv", "amdlm");

  private static final String ROUTING = "spbm.routing..";

  /** Calls that read a clock, or make random numbers that no seed replays. */
  private static final Pattern UNREPEATABLE =
      Pattern.compile(
          "java\\.lang\\.(Strict)?Math\\.random.*|java\\.lang\\.System\\.(?!arraycopy).*"
              + "|java\\.time\\..*\\.now\\(.*|java\\.util\\.(Splittable)?Random\\.<init>\\(\\)"
              + "|java\\.util\\.UUID\\.randomUUID.*|java\\.security\\.SecureRandom\\.(<init>|get).*");

  private static final Set<String> MUTABLE =
      Stream.of(
              AtomicInteger.class,
              AtomicLong.class,
              AtomicReference.class,
              BitSet.class,
              ByteBuffer.class,
              StringBuilder.class,
              RandomGenerator.class,
              SplittableRandom.class,
              LongMap.class,
              SoftTable.class,
              Reader.class,
              Writer.class,
              Frame.class,
              DataPacket.class,
              IpPacket.class)
          .map(Class::getName)
          .collect(Collectors.toSet());

  private static JavaClasses product;

  @BeforeAll
  static void readClasses() {
    product =
        new ClassFileImporter()
            .withImportOption(
                location ->
                    !location.matches(
                        Pattern.compile(".*/(test|test-classes)/spbm/.*|.*-tests\\.jar.*")))
            .importPackages("spbm");
  }

  @ParameterizedTest
  @CsvSource({
    "routing, routing",
    "common, common",
    "control, control common",
    "daemon, daemon routing control common",
    "position, position control common",
    "lab, lab routing control common"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
    List<String> usable = List.of(allowed.split(" "));
    noClasses()
        .that()
        .resideInAPackage("spbm." + module + "..")
        .should()
        .dependOnClassesThat(
            describe(
                "belong to a module other than " + usable,
                used ->
                    used.getPackageName().startsWith("spbm.")
                        && !usable.contains(used.getPackageName().split("\\.")[1])))
        .allowEmptyShould(true)
        .check(product);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("spbm.(**)").should().beFreeOfCycles().check(product);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            product.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void routingNeedsOnlyTheJdkAndLogging() {
    classes()
        .that()
        .resideInAPackage(ROUTING)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(ROUTING, "java..", "javax.crypto..", "org.slf4j", "org.jspecify..", "")
        .check(product);
  }

  @Test
  void routingDoesNoInputOrOutputAndStartsNoThread() {
    noClasses()
        .that()
        .resideInAPackage(ROUTING)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(io\\.(?!ByteArray|Serial).*|nio\\.(file|channels)\\..*|net\\.(.*Socket.*|UR.*|Net.*)"
                + "|lang\\.(Thread.*|Process.*|Runtime)|time\\.Clock"
                + "|util\\.(Timer|Date|concurrent\\.(?!TimeUnit).*))")
        .check(product);
  }

  @Test
  void routingGetsTimeAndChanceFromItsCaller() {
    noClasses()
        .that()
        .resideInAPackage(ROUTING)
        .should()
        .callCodeUnitWhere(
            describe(
                "the result cannot be replayed",
                (JavaCodeUnitAccess<?> call) ->
                    UNREPEATABLE.matcher(call.getTarget().getFullName()).matches()))
        .check(product);
  }

  @Test
  void routingHasNoStaticState() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideInAPackage(ROUTING)
        .should()
        .beFinal()
        .check(product);
    noFields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideInAPackage(ROUTING)
        .should()
        .haveRawType(describe("a mutable type", type -> MUTABLE.contains(type.getName())))
        .check(product);
  }

  /** The list of protocols in {@code stack} is the only code in routing that names them. */
  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void noProtocolOrSharedPartImportsAProtocol(String protocol) {
    String own = "spbm.routing.protocols." + protocol + "..";
    noClasses()
        .that()
        .resideInAPackage(ROUTING)
        .and()
        .resideOutsideOfPackages(own, "spbm.routing.stack")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(own)
        .check(product);
  }
}
