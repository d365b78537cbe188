package dev.shortlist;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ArchRule;
import dev.shortlist.matroid.Quota;
import java.util.Set;

@AnalyzeClasses(packages = "dev.shortlist", importOptions = ImportOption.DoNotIncludeTests.class)
final class BordersTest {
  private static final String[] MATHEMATICS = {
    "dev.shortlist.reward..",
    "dev.shortlist.matroid..",
    "dev.shortlist.budget..",
    "dev.shortlist.learner..",
    "dev.shortlist.rounding.."
  };

  // The members of Math for which Java allows one result only. The others, such as exp, may differ
  // in the last bit between machines.
  private static final Set<String> EXACT_MATH =
      Set.of(
          "E",
          "PI",
          "abs",
          "absExact",
          "addExact",
          "ceil",
          "copySign",
          "decrementExact",
          "floor",
          "floorDiv",
          "floorMod",
          "fma",
          "getExponent",
          "incrementExact",
          "max",
          "min",
          "multiplyExact",
          "multiplyHigh",
          "negateExact",
          "nextAfter",
          "nextDown",
          "nextUp",
          "rint",
          "round",
          "scalb",
          "signum",
          "sqrt",
          "subtractExact",
          "toIntExact",
          "ulp");

  @ArchTest
  static final ArchRule NO_FLINK_OR_KAFKA =
      noClasses()
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..");

  @ArchTest
  static final ArchRule THE_MATHEMATICS_KNOWS_NO_EVENTS_AND_NO_SOLVER =
      noClasses()
          .that()
          .resideInAnyPackage(MATHEMATICS)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              "org.apache.avro..",
              "dev.shortlist.schema..",
              "dev.shortlist.codec..",
              "dev.shortlist.tenant..",
              "org.ojalgo..");

  @ArchTest
  static final ArchRule DECISIONS_HAVE_THE_SAME_BITS_EVERYWHERE =
      noClasses()
          .should()
          .accessTargetWhere(
              describe(
                  "a member of Math whose result is not exactly specified; use StrictMath",
                  (JavaAccess<?> access) ->
                      access.getTargetOwner().isEquivalentTo(Math.class)
                          && !EXACT_MATH.contains(access.getName())));

  @ArchTest
  static final ArchRule ONLY_MATROID_ASKS_WHETHER_A_MATROID_IS_A_QUOTA =
      noClasses()
          .that()
          .resideOutsideOfPackage("dev.shortlist.matroid..")
          .should(
              ArchCondition.from(
                  describe(
                      "use instanceof Quota",
                      (JavaClass type) ->
                          type.getInstanceofChecks().stream()
                              .anyMatch(check -> check.getRawType().isEquivalentTo(Quota.class)))));

  @ArchTest
  static final ArchRule READING_AND_THE_CATALOGUE_KNOW_NO_STATE_MACHINE =
      noClasses()
          .that()
          .resideInAnyPackage(
              "dev.shortlist.tenant.internal.reading..",
              "dev.shortlist.tenant.internal.catalogue..")
          .should()
          .dependOnClassesThat()
          .resideInAPackage("dev.shortlist.tenant");

  @ArchTest
  static final ArchRule THE_LEARNERS_KEEP_APART_BUT_FOR_WHAT_AUTO_IS_MADE_OF =
      slices()
          .matching("dev.shortlist.learner.internal.(*)..")
          .should()
          .notDependOnEachOther()
          .ignoreDependency(
              resideInAPackage("dev.shortlist.learner.internal.auto.."),
              resideInAnyPackage(
                  "dev.shortlist.learner.internal.baseline..",
                  "dev.shortlist.learner.internal.clicks.."));

  @ArchTest
  static final ArchRule THE_PARTS_OF_AN_EVALUATION_KEEP_APART_BUT_FOR_THE_LOGS_PLAYER =
      slices()
          .matching("dev.shortlist.evaluation.internal.(*)..")
          .should()
          .notDependOnEachOther()
          .ignoreDependency(
              resideInAPackage("..evaluation.internal.log"),
              resideInAPackage("..evaluation.internal.contest"));

  @ArchTest
  static final ArchRule NO_CYCLES =
      slices().matching("dev.shortlist.(*)..").should().beFreeOfCycles();

  private BordersTest() {}
}
