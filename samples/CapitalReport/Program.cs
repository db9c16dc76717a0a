using System.Text;
using CapitalReport;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return MainJob.Run(args, Console.Out, Console.Error, showProgress: !Console.IsErrorRedirected && !Console.IsOutputRedirected);
