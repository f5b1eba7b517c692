package spbm.control.radio;

import picocli.CommandLine.Command;

/** {@code spbmctl radio}. */
@Command(
    name = "radio",
    description = "Set a Wi-Fi interface up for the mesh.",
    subcommands = RadioUp.class)
public final class RadioCommand {}
