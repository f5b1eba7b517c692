package spbm.daemon;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.kernel.Family;
import spbm.daemon.kernel.GatewayRoutes;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.kernel.QueueRules;
import spbm.daemon.kernel.ReversePath;
import spbm.daemon.kernel.SealRules;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.Shim;
import spbm.daemon.tap.HostTap;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Settings;

/**
 * What a killed daemon on the same radio left in the kernel under other settings, or as an older
 * release. Whatever the present settings need too is replaced as it is installed.
 */
final class StaleRules {
  private StaleRules() {}

  static void clear(Shim shim, Settings settings, boolean sealed) {
    String radio = settings.get(DaemonSettings.INTERFACE);
    List<Runnable> steps = new ArrayList<>();
    steps.add(() -> HostTap.clearUnused(settings));
    steps.add(() -> QueueRules.remove(radio));
    if (DaemonSettings.usesTap(settings)) {
      steps.add(KernelSetup.routes(radio, settings, false)::remove);
      steps.add(new ReversePath(shim, radio)::remove);
      if (!sealed && !DaemonSettings.carriesMoreThanMulticast(settings)) {
        steps.add(new SealRules(radio, settings)::remove);
      }
    }
    if (!settings.get(MeshSettings.UNICAST_CARRY)) {
      Family.available()
          .forEach(each -> steps.add(new GatewayRoutes(shim, each, settings)::remove));
    }
    for (Runnable step : steps) {
      try {
        step.run();
      } catch (FailureException e) {
        // A command is missing, so no daemon can have left anything with it.
      }
    }
  }
}
