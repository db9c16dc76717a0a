using System.Globalization;
using CsCheck;
using OpRisk.IO.Text;

namespace OpRisk.IO.Tests.Text;

public class DateParserTests
{
    private static readonly Gen<DateTime> Times = Gen.Long[0, 100L * 365 * 86_400].Select(
        seconds => new DateTime(1950, 1, 1).AddSeconds(seconds));

    private readonly DateParser parser = new(new LossFileOptions(), serialsFrom1904: false);

    [Theory]
    [InlineData(DateOrder.DayMonthYear, "d/M/yyyy|dd.MM.yy|dd-MM-yyyy HH:mm|ddMMyyyy|d MMM yy|dd-MMM-yyyy|dddd, d MMMM yyyy|yyyy-MM-dd|s|yyyyMMdd")]
    [InlineData(DateOrder.MonthDayYear, "M/d/yyyy H:mm:ss|MM/dd/yy|MMddyyyy|MMM d, yyyy|ddd MMMM dd yyyy|O|u")]
    [InlineData(DateOrder.YearMonthDay, "yy-MM-dd|yy/M/dd|yyyy.M.d")]
    public void Any_day_comes_back_from_its_text(DateOrder order, string formats) =>
        Gen.Select(Times, Gen.OneOf(formats.Split('|')), Gen.OneOf("", "en-GB", "pt-BR")).ForAll(
            sample =>
            {
                string text = sample.Item1.ToString(sample.Item2, CultureInfo.GetCultureInfo(sample.Item3));
                parser.TryParse(text, out DateReading date).Should().BeTrue(text);
                date.Under(order, 2049).Should().Be(DateOnly.FromDateTime(sample.Item1), text);
            },
            cases: 5000);

    [Fact]
    public void A_serial_is_the_day_that_the_runtime_gives() => Times.ForAll(time =>
    {
        parser.TryParse(time.ToOADate().ToString(CultureInfo.InvariantCulture), out DateReading date).Should().BeTrue();
        date.Day.Should().Be(DateOnly.FromDateTime(time));
    });

    [Fact]
    public void Any_text_is_refused_or_is_a_real_day()
    {
        Gen<string> pieces = Gen.OneOf(
            "0", "1", "02", "13", "31", "99", "2020", "9999", "/", "-", ".", " ", ":", "T", "Jan", "de", "Z", "٣", "\ud800");
        Gen.OneOf(Gen.String[0, 30], pieces.Array[0, 9].Select(parts => string.Concat(parts))).ForAll(
            text => (!parser.TryParse(text, out DateReading date) || Enum.GetValues<DateOrder>().Any(order => date.Under(order, 2049).HasValue)).Should()
                .BeTrue(),
            cases: 40_000);
    }

    [Theory]
    [InlineData("2021-02-29")]
    [InlineData("2020-13-01")]
    [InlineData("13/13/2020")]
    [InlineData("01/02/020")]
    [InlineData("03/01 10:30:00")]
    [InlineData("Jan 2020 10:30")]
    [InlineData("Jan Feb 2020")]
    [InlineData("2020-01-02 to 2020-02-03")]
    [InlineData("2020-01-02-03")]
    [InlineData("2020-W05-3")]
    [InlineData("202001")]
    [InlineData("1577923200")]
    [InlineData("1.234,56")]
    [InlineData("-43832")]
    public void What_is_not_one_whole_date_is_refused(string text) => parser.IsDate(text).Should().BeFalse();
}
