package spbm.lab.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.routing.settings.Setting;

/** Arithmetic over results, such as {@code mac_bytes[spbm] / mac_bytes[flood, 10]}. */
final class Formula {
  private static final int MAX_CHARACTERS = 500;
  private static final Pattern NUMBER = Pattern.compile("(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern NAME =
      Pattern.compile(
          "((?:flows\\.[\\w-]+\\.)?[A-Za-z_]\\w*)"
              + "(?:\\.(\\w+))?(?:\\[([^\\],]*)(?:,([^\\]]*))?\\])?");
  private static final Map<String, DoubleUnaryOperator> UNARY =
      Map.of(
          "abs", Math::abs,
          "sqrt", Math::sqrt,
          "ceil", Math::ceil,
          "log2", value -> StrictMath.log(value) / StrictMath.log(2));
  private static final Map<String, DoubleBinaryOperator> BINARY =
      Map.of("min", Math::min, "max", Math::max, "first", (a, b) -> Double.isNaN(a) ? b : a);

  private final String text;
  private final List<Reference> references = new ArrayList<>();
  private final Term root;
  private int at;

  /** {@code metric.statistic[series, point]}; parts that were left out are empty. */
  record Reference(String metric, String statistic, String series, String point) {}

  private interface Term {
    double value(ToDoubleFunction<Reference> results);
  }

  /** Throws IllegalArgumentException with what it expected. */
  Formula(String text) {
    this.text = text.strip();
    if (this.text.length() > MAX_CHARACTERS) {
      throw Setting.expected("at most " + MAX_CHARACTERS + " characters", text);
    }
    root = sum();
    if (at < this.text.length()) {
      throw expected("an operator");
    }
  }

  double value(ToDoubleFunction<Reference> results) {
    return root.value(results);
  }

  List<Reference> references() {
    return references;
  }

  @Override
  public String toString() {
    return text;
  }

  private Term sum() {
    Term left = product();
    while (true) {
      if (take('+')) {
        left = join(left, product(), Double::sum);
      } else if (take('-')) {
        left = join(left, product(), (a, b) -> a - b);
      } else {
        return left;
      }
    }
  }

  private Term product() {
    Term left = power();
    while (true) {
      if (take('*')) {
        left = join(left, power(), (a, b) -> a * b);
      } else if (take('/')) {
        left = join(left, power(), (a, b) -> a / b);
      } else {
        return left;
      }
    }
  }

  private Term power() {
    if (take('-')) {
      Term inner = power();
      return results -> -inner.value(results);
    }
    Term base = atom();
    return take('^') ? join(base, power(), StrictMath::pow) : base;
  }

  private Term atom() {
    if (take('(')) {
      return closed(sum());
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      at = number.end();
      double value = Double.parseDouble(number.group());
      return results -> value;
    }
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw expected("a number or a metric");
    }
    at = name.end();
    if (take('(')) {
      return closed(call(name.group().toLowerCase(Locale.ROOT)));
    }
    Reference reference = new Reference(part(name, 1), part(name, 2), part(name, 3), part(name, 4));
    references.add(reference);
    return results -> results.applyAsDouble(reference);
  }

  private Term call(String function) {
    Term first = sum();
    DoubleUnaryOperator unary = UNARY.get(function);
    DoubleBinaryOperator binary = BINARY.get(function);
    if (unary != null) {
      return results -> unary.applyAsDouble(first.value(results));
    } else if (binary != null && take(',')) {
      Term all = first;
      do {
        all = join(all, sum(), binary);
      } while (take(','));
      return all;
    }
    throw Setting.expected(
        "abs(a), sqrt(a), ceil(a), log2(a), min(a, b), max(a, b) or first(a, b)", function);
  }

  private Term closed(Term inner) {
    if (!take(')')) {
      throw expected("a closing bracket");
    }
    return inner;
  }

  private boolean take(char wanted) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    boolean there = at < text.length() && text.charAt(at) == wanted;
    at += there ? 1 : 0;
    return there;
  }

  private IllegalArgumentException expected(String what) {
    return Setting.expected(what, at < text.length() ? text.substring(at) : "the end of " + text);
  }

  private static Term join(Term left, Term right, DoubleBinaryOperator operator) {
    return results -> operator.applyAsDouble(left.value(results), right.value(results));
  }

  private static String part(Matcher name, int group) {
    return Objects.toString(name.group(group), "").strip().toLowerCase(Locale.ROOT);
  }
}
