using System.Runtime.InteropServices;
using OpRisk.Cli;

// A write beyond `ulimit -f` should fail like any other, and not end the process, as SIGXFSZ does by default.
const PosixSignal FileTooLarge = (PosixSignal)25;
PosixSignalRegistration? handler =
    OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

int exitCode = StartupProfile.Around(args, () => Tool.Run(args, Terminal.OfProcess()));

// Signals are handled on another thread, perhaps late, so the handler is never disposed of.
GC.KeepAlive(handler);
return exitCode;
