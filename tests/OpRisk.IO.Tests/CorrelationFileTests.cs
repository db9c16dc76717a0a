using System.Text;
using OpRisk.Capital;

namespace OpRisk.IO.Tests;

public class CorrelationFileTests
{
    [Theory]
    [InlineData(",A,B,C\nA,1,0.4,-0.1\nB,0.4,1,0\nC,-0.1,0,1")]
    [InlineData("cell,C,A,B\nb,0,0.4,1\nC,1,-0.1,0\nA,-0.1,1,0.4")]
    [InlineData("Workshop of May\n,A,B,C\nA,100%,40%,-10%\nB,,100%,0%\nC,,,100%")]
    [InlineData(",A,B,C\nA,100,,\nB,40,100,\nC,-10,0,100")]
    [InlineData(",A,B,C\nA,,,\nB,40,,\nC,-10,0,")]
    [InlineData(",A,B,C\nA,-,,\nB,0.4,-,\nC,-0.1,0,-")]
    [InlineData(";A;B;C\nA;1;0,4;-0,1\nB;0,4;1;0\nC;-0,1;0;1")]
    [InlineData(",,A,B,C\n,A,1\n,B,0.4,1\n,C,-0.1,0,1")]
    public void Every_usual_layout_gives_the_same_matrix(string text) =>
        Read(text).Should().Be(new CellCorrelations(["A", "B", "C"], [[1, 0.4, -0.1], [0.4, 1, 0], [-0.1, 0, 1]]));

    [Theory]
    [InlineData(",A,B\nA,1,0.4\nB,0.5,1", "*correlation of \"B\" with \"A\", which row 2 gives as 0.4*")]
    [InlineData(",A,B\nA,1,\nB,,1", "*\"B\" with \"A\" is missing*")]
    [InlineData(",A,B\nA,1,\nB,4,1", "*\"B\" with \"A\", so it must lie between*")]
    [InlineData(",A,B,C\nA,,,\nB,4,,\nC,0.3,0.2,", "*must lie between*")]
    [InlineData(",A,B\nA,0.9,0.4\nB,0.4,1", "*diagonal*")]
    [InlineData(",A,B\nA,1,0.4\nBee,0.4,1", "*no row has this name*\"Bee\"*names no column*")]
    [InlineData(",A,B\nA,1,0.4\nB,0.4,1\nb,0.4,1", "*two rows*")]
    [InlineData(",A,B\nA,1,high\nB,high,1", "*not a number*")]
    [InlineData("1,0.4\n0.4,1", "*along both edges*")]
    public void A_fault_names_its_cells(string text, string message) =>
        FluentActions.Invoking(() => Read(text)).Should().Throw<InputFileException>().WithMessage(message);

    private static CellCorrelations Read(string text) => CorrelationFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
