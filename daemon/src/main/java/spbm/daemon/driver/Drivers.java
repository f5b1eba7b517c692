package spbm.daemon.driver;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.daemon.shim.Shim;

/** Asks the drivers. A USB radio may take long to answer, so the packet thread never calls this. */
public final class Drivers {
  /** Asking for nl80211 without this module would make the kernel load it. */
  private static final File WIRELESS_STACK = new File("/sys/module/cfg80211");

  private static final int DRIVER_NAME_BYTES = 32;

  private final Shim shim;
  private final Map<String, Radio> radios = new HashMap<>();
  private @Nullable Nl80211 nl80211;

  private record Radio(int index, RadioReader reader) {}

  public Drivers(Shim shim) {
    this.shim = shim;
  }

  public DriverReport read(String name, int index) {
    Radio radio = radios.get(name);
    boolean known = radio != null && radio.index() == index;
    if (known || WIRELESS_STACK.exists()) {
      if (nl80211 == null) {
        nl80211 = new Nl80211(shim);
      } else if (!known) {
        nl80211.forgetFamily();
      }
      List<Attributes> described = nl80211.describe(index);
      if (!described.isEmpty()) {
        if (radio == null || !known) {
          radio = new Radio(index, new RadioReader(driverOf(name)));
          radios.put(name, radio);
        }
        return radio
            .reader()
            .read(described.get(0), nl80211.stations(index), nl80211.survey(index));
      }
    }
    return DriverReport.wired(1000 * Math.max(0, shim.interfaceSpeed(Shim.text(name))));
  }

  private String driverOf(String name) {
    byte[] driver = new byte[DRIVER_NAME_BYTES];
    int length = shim.interfaceDriver(Shim.text(name), driver);
    return new String(driver, 0, Math.max(0, length), StandardCharsets.ISO_8859_1);
  }
}
