namespace OpRisk.IO.Text;

/// <summary>
/// A date read without knowing the locale, in four bytes: either a day, or three numbers whose order the rest of the column must
/// settle.
/// </summary>
internal readonly struct DateReading
{
    private const int ShortYearBit = 1 << 28;

    // A day number, or the complement of 7 + 7 + 14 bits of numbers and the short-year bit.
    private readonly int bits;

    private DateReading(int bits) => this.bits = bits;

    public bool IsOpen => bits < 0;

    public bool HasShortYear => IsOpen && (~bits & ShortYearBit) != 0;

    /// <summary>The day of a reading that is not open.</summary>
    public DateOnly Day => DateOnly.FromDayNumber(bits);

    public int First => (~bits >> 21) & 127;

    public int Second => (~bits >> 14) & 127;

    public int Third => ~bits & 16383;

    public static DateReading Of(DateOnly day) => new(day.DayNumber);

    public static DateReading Open(int first, int second, int third, bool shortYear) =>
        new(~((shortYear ? ShortYearBit : 0) | (first << 21) | (second << 14) | third));

    public static DateOnly? Make(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && (day <= 28 || day <= DateTime.DaysInMonth(year, month))
            ? new DateOnly(year, month, day)
            : null;

    public static int FullYear(int shortYear, int twoDigitYearMax) => twoDigitYearMax - ((twoDigitYearMax - shortYear) % 100);

    /// <summary>The day under an order; null when there is no such day.</summary>
    public DateOnly? Under(DateOrder order, int twoDigitYearMax)
    {
        if (!IsOpen) return Day;
        if (order == DateOrder.YearMonthDay) return HasShortYear ? Make(FullYear(First, twoDigitYearMax), Second, Third) : null;
        int year = HasShortYear ? FullYear(Third, twoDigitYearMax) : Third;
        return order == DateOrder.DayMonthYear ? Make(year, Second, First) : Make(year, First, Second);
    }
}
