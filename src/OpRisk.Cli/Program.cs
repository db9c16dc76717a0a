using OpRisk.Cli;

return Tool.Run(args, Terminal.OfProcess());
