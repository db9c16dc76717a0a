namespace OpRisk.Capital;

internal static class Refusals
{
    /// <summary>
    /// An estimator's refusal as a sentence for a warning, without the "(Parameter 'sample')" that the runtime appends.
    /// </summary>
    public static string Cause(this ArgumentException failure)
    {
        string message = failure.Message, suffix = new ArgumentException("", failure.ParamName).Message;
        if (suffix.Length > 0 && message.IndexOf(suffix, StringComparison.Ordinal) is >= 0 and var end) message = message[..end];
        return message.StartsWith("sample ", StringComparison.Ordinal) ? $"The {message}" : message;
    }
}
