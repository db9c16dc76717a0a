namespace OpRisk;

/// <summary>A few sentences on one method that a result rests on, for a report or a model's documentation.</summary>
/// <param name="Topic">What the method is for, such as "Time". Several notes may share a topic.</param>
/// <param name="Text">The sentences. Their wording may change.</param>
public sealed record MethodNote(string Topic, string Text);
