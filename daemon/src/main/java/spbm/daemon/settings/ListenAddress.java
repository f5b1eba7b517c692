package spbm.daemon.settings;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.routing.settings.Setting;

/** The value of {@code http.listen}: off, a port on localhost, or a literal address and a port. */
public final class ListenAddress {
  public static final String OFF = "off";

  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
  private static final String FORM =
      "(?:(localhost|(?:"
          + OCTET
          + "\\.){3}"
          + OCTET
          + "|\\[[0-9a-f.]*:[0-9a-f:.]+])?:)?(\\d{1,5})";

  private ListenAddress() {}

  /** Checks a value, and gives it as {@code ADDRESS:PORT} or as {@link #OFF}. */
  static String read(Object value) {
    String text = value.toString().strip().toLowerCase(Locale.ROOT);
    if (text.isEmpty() || text.equals(OFF) || text.equals("false")) {
      return OFF;
    }
    InetSocketAddress address = parse(text);
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  /** It never asks a name server. */
  public static InetSocketAddress parse(String text) {
    Matcher parts = Pattern.compile(FORM).matcher(text);
    try {
      if (parts.matches()) {
        boolean local = parts.group(1) == null || parts.group(1).equals("localhost");
        return new InetSocketAddress(
            InetAddress.getByName(local ? "127.0.0.1" : parts.group(1)),
            Setting.readInteger(Integer.valueOf(parts.group(2)), 1, 65_535));
      }
    } catch (UnknownHostException e) {
      // Refused below, with examples.
    }
    throw Setting.expected(
        "\"off\", a port such as 8080, or an address and port such as \"0.0.0.0:8080\"", text);
  }
}
