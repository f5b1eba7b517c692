package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.settings.Settings;

/**
 * All that the daemon keeps in the kernel, by what each part needs before it can be installed.
 *
 * @param byName rules that name the radio, and so need nothing
 * @param onRadio rules that hang on the radio itself, and go when it goes
 * @param routes routes and the like, which need the programs' interface up
 */
public record KernelSetup(KernelResources byName, KernelResources onRadio, KernelResources routes) {
  public static KernelResources routes(String device, Settings settings, boolean wanted) {
    List<KernelResource> routes = new ArrayList<>();
    for (Family family : Family.available()) {
      routes.add(new MulticastRoutes(family, device, settings, wanted));
    }
    return new KernelResources(routes);
  }

  /** The rules that can be in place. */
  public KernelResources rules(boolean radioExists) {
    return radioExists ? byName.and(onRadio) : byName;
  }
}
