using System.Globalization;
using CsCheck;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tests.Text;

public class NumberParserTests
{
    private static readonly Gen<NumberFormatInfo> Styles = Gen.OneOf(
        (".", ","), (",", "."), (",", "\u00a0"), (",", " "), (".", "'"), (".", ""), (",", ""))
        .Select(marks => new NumberFormatInfo { NumberDecimalSeparator = marks.Item1, NumberGroupSeparator = marks.Item2 });

    [Fact]
    public void Any_double_comes_back_from_its_shortest_text() =>
        Gen.Select(Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite), Styles).ForAll(
            sample => Parse(sample.Item1.ToString("R", sample.Item2), sample.Item2).Should().Be(sample.Item1), cases: 5000);

    [Fact]
    public void Money_in_any_style_is_the_double_nearest_to_its_digits()
    {
        Gen<decimal> amounts = Gen.Select(Property.LogUniform(1, 9e18), Gen.Int[0, 6], Gen.Bool,
            (digits, decimals, negative) => (negative ? -1 : 1) * (long)digits * new decimal(1, 0, 0, false, (byte)decimals));
        Gen<(string, string)> patterns = Gen.OneOf(
            ("{0}", "-{0}"), ("R$ {0}", "-R$ {0}"), ("${0}", "(${0})"), ("{0} €", "{0}- €"), ("CHF {0}", "CHF -{0}"));
        Gen.Select(amounts, Styles, patterns).ForAll(
            sample =>
            {
                (decimal amount, NumberFormatInfo style, (string positive, string negative)) = sample;
                string text = string.Format(
                    style, amount < 0 ? negative : positive, Math.Abs(amount).ToString($"N{amount.Scale}", style));
                Parse(text, style).Should()
                    .Be(double.Parse(amount.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), text);
            },
            cases: 10_000);
    }

    [Fact]
    public void Whatever_is_accepted_agrees_with_the_runtime_under_the_mark_that_it_implies()
    {
        int accepted = 0;
        Gen.String[Gen.Char["0112345599..,,e-+ "], 1, 10].ForAll(
            text =>
            {
                if (!NumberParser.TryParse(text, out NumberReading number) || text.Contains(".-", StringComparison.Ordinal)
                    || text.Contains(",-", StringComparison.Ordinal))
                    return;
                accepted++;
                foreach (char mark in number.Hint switch { DecimalHint.Point => ".", DecimalHint.Comma => ",", _ => ".," })
                {
                    string plain = string.Concat(text.Where(c => c != ' ' && c != (mark == '.' ? ',' : '.'))).Replace(mark, '.');
                    NumberParser.Settle(number.Value, number.Hint, mark).Should()
                        .Be(double.Parse(plain, NumberStyles.Any, CultureInfo.InvariantCulture));
                }
            },
            cases: 40_000);
        accepted.Should().BeGreaterThan(5000);
    }

    [Fact]
    public void No_text_crashes_it() =>
        Gen.OneOf(Gen.String[0, 30], Gen.String[Gen.Char["0123456789.,'eE-+()$€R \u00a0\0"], 0, 30]).ForAll(
        text => (!NumberParser.TryParse(text, out NumberReading number) || double.IsFinite(number.Value)).Should()
            .BeTrue(), cases: 20_000);

    [Theory]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData(".5", 0.5)]
    [InlineData("-,5", -0.5)]
    [InlineData("5.", 5)]
    [InlineData("１２３４．５６", 1234.56)]
    [InlineData("kr.500", 500)]
    [InlineData("1.234,-", 1234)]
    [InlineData("$5 USD", 5)]
    [InlineData("9007199254740993", 9007199254740992)]
    public void Rarer_forms_are_read(string text, double expected) =>
        Parse(text, NumberFormatInfo.InvariantInfo).Should().Be(expected);

    [Theory]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("5%")]
    [InlineData("5k")]
    [InlineData("1.5 mil")]
    [InlineData("5 CR")]
    [InlineData("1,23.4")]
    [InlineData("1.234.56")]
    [InlineData("1,234,56")]
    [InlineData("1 23")]
    [InlineData("0,123,456")]
    [InlineData("(-5)")]
    [InlineData("(5")]
    [InlineData("5)")]
    [InlineData("--5")]
    [InlineData("10-20")]
    [InlineData("€5 USD")]
    [InlineData("2020-01-02")]
    [InlineData("0x1F")]
    public void What_is_not_one_plain_amount_is_refused(string text) => NumberParser.TryParse(text, out _).Should().BeFalse();

    private static double Parse(string text, NumberFormatInfo style)
    {
        NumberParser.TryParse(text, out NumberReading number).Should().BeTrue(text);
        return NumberParser.Settle(number.Value, number.Hint, style.NumberDecimalSeparator[0]);
    }
}
