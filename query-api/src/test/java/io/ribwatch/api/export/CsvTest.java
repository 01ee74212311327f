package io.ribwatch.api.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTest {
    private static final Csv CSV = new Csv(List.of(List.of("name"), List.of("path"), List.of("before", "med")));

    private static String line(String item) {
        return CSV.line(new ObjectMapper(), item.replace('\'', '"'));
    }

    @Test
    void fieldsGoToTheirColumnsInAnyOrder() {
        assertThat(line("{'before':{'med':5},'path':[1,[2,3]],'name':'é'}")).isEqualTo("é,\"[1,[2,3]]\",5,\r\n");
        assertThat(line("{'name':null,'path':[],'before':null}")).isEqualTo(",[],,\r\n");
    }

    @Test
    void whatNoColumnTakesComesLast() {
        assertThat(line("{'nlri':{'a':null},'before':{'med':1,'otc':2},'name':'x'}"))
                .isEqualTo("x,,1,\"{\"\"nlri\"\":{\"\"a\"\":null},\"\"before\"\":{\"\"otc\"\":2}}\"\r\n");
        assertThat(line("{'more':null,'before':7,'name':'x'}"))
                .isEqualTo("x,,,\"{\"\"more\"\":null,\"\"before\"\":7}\"\r\n");
    }

    @Test
    void anArrayFarIntoALongItemIsCutOutWhole() {
        String name = "n".repeat(100_000);
        assertThat(line("{'name':'" + name + "','path':[1]}")).isEqualTo(name + ",[1],,\r\n");
    }

    @Test
    void textNeverBecomesAFormula() {
        assertThat(Csv.text("=1+1")).isEqualTo("'=1+1");
        assertThat(Csv.text(" \u200b@x")).isEqualTo("' \u200b@x");
        assertThat(Csv.text("a;=1")).isEqualTo("\"a;'=1\"");
        assertThat(Csv.text("a=1")).isEqualTo("a=1");
    }
}
