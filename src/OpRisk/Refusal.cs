using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace OpRisk;

/// <summary>Why an estimate cannot be made.</summary>
/// <param name="Message">The cause, which may start with the argument's name: "sample is constant: ...".</param>
/// <param name="Parameter">The argument at fault, if one is.</param>
internal sealed record Refusal(string Message, string? Parameter = null)
{
    /// <summary>Whether a number is outside its range, which has an exception type of its own.</summary>
    public bool IsOutOfRange { get; init; }

    /// <summary>The cause as it reads in a warning: "The sample is constant: ...".</summary>
    public string Sentence => Message.StartsWith("sample ", StringComparison.Ordinal) ? $"The {Message}" : Message;

    private ArgumentException? Thrown { get; init; }

    /// <summary>What a user's estimator threw, less the "(Parameter 'sample')" that the runtime appends.</summary>
    public static Refusal Of(ArgumentException thrown)
    {
        string suffix = new ArgumentException("", thrown.ParamName).Message;
        int end = suffix.Length == 0 ? -1 : thrown.Message.IndexOf(suffix, StringComparison.Ordinal);
        return new(end < 0 ? thrown.Message : thrown.Message[..end], thrown.ParamName) { Thrown = thrown };
    }

    public ArgumentException ToException() =>
        IsOutOfRange ? new ArgumentOutOfRangeException(Parameter, Message) : new ArgumentException(Message, Parameter);

    /// <summary>Throws the refusal; a user's own exception comes out as it was.</summary>
    [DoesNotReturn]
    public void Throw()
    {
        if (Thrown is not null) ExceptionDispatchInfo.Throw(Thrown);
        throw ToException();
    }
}
