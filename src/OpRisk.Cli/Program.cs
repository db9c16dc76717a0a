using OpRisk.Cli;

return StartupProfile.Around(args, () => Tool.Run(args, Terminal.OfProcess()));
