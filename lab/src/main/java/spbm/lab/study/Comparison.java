package spbm.lab.study;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import spbm.routing.settings.Setting;

/** One test of a claim: two formulas and how they should relate. */
record Comparison(Formula left, String operator, Formula right) {
  private static final Pattern OPERATOR = Pattern.compile("<=|>=|==|<|>");

  static Comparison read(Object value) {
    String text = Setting.readText(value);
    Matcher operator = OPERATOR.matcher(text);
    if (!operator.find()) {
      throw Setting.expected("two formulas with <, <=, ==, >= or > between them", value);
    }
    return new Comparison(
        new Formula(text.substring(0, operator.start())),
        operator.group(),
        new Formula(text.substring(operator.end())));
  }

  boolean holds(double leftValue, double rightValue) {
    return switch (operator) {
      case "<" -> leftValue < rightValue;
      case "<=" -> leftValue <= rightValue;
      case ">" -> leftValue > rightValue;
      case ">=" -> leftValue >= rightValue;
      default -> leftValue == rightValue;
    };
  }

  List<Formula.Reference> references() {
    return Stream.concat(left.references().stream(), right.references().stream()).toList();
  }

  @Override
  public String toString() {
    return left + " " + operator + " " + right;
  }
}
