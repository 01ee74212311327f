package io.ribwatch.system.ui;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium on one API's pages. Closing it fails the test if the console has an error or a warning. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;
    private final String origin;

    Browser(Api api) {
        origin = "http://127.0.0.1:" + api.port();
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium"))
                // The sandbox does not start as root. No name resolves, so nothing but the API can be reached.
                .addArguments(
                        "--headless=new",
                        "--no-sandbox",
                        "--disable-dev-shm-usage",
                        "--window-size=1400,1000",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Needs.program("chromedriver")))
                        .build(),
                options);
    }

    static String card(String title) {
        return "section.card[aria-label='" + title + "']";
    }

    Browser open(String path) {
        driver.get(origin + path);
        return this;
    }

    String path() {
        return driver.getCurrentUrl().substring(origin.length());
    }

    /** Adds headers to every request from now on, as a proxy would. */
    void addHeaders(Map<String, String> headers) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand("Network.setExtraHTTPHeaders", Map.of("headers", headers));
    }

    void saveDownloadsIn(Path folder) {
        driver.executeCdpCommand(
                "Page.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
    }

    void search(String text) {
        await(By.name("search"), box -> box.sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER));
    }

    void type(String selector, String text) {
        await(By.cssSelector(selector), field -> field.sendKeys(Keys.chord(Keys.CONTROL, "a"), text));
    }

    void click(String selector) {
        await(By.cssSelector(selector), WebElement::click);
    }

    /** Clicks the first button or link with this text. */
    void press(String label) {
        await(By.xpath("//*[self::button or self::a][normalize-space()='" + label + "']"), WebElement::click);
    }

    void awaitText(String selector, String... parts) {
        await(
                By.cssSelector(selector),
                element -> assertThat(element.getText()).as(path()).contains(parts));
    }

    void awaitNone(String selector) {
        Wait.until(() ->
                assertThat(count(selector)).as("%s on %s", selector, path()).isZero());
    }

    /** Waits until the page has all its answers. */
    void awaitLoaded() {
        await(By.cssSelector("main h1"), title -> awaitNone(".loading, [aria-busy=true]"));
    }

    String text(String selector) {
        return driver.findElement(By.cssSelector(selector)).getText();
    }

    int count(String selector) {
        return driver.findElements(By.cssSelector(selector)).size();
    }

    private void await(By place, Consumer<WebElement> step) {
        Wait.until(() -> {
            try {
                step.accept(driver.findElement(place));
            } catch (NoSuchElementException | StaleElementReferenceException e) {
                throw new AssertionError(place + " is not on " + path() + ":\n" + text("body"), e);
            }
        });
    }

    @Override
    public void close() {
        try {
            assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
                    .filteredOn(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
                    .map(LogEntry::getMessage)
                    .as("the console")
                    .isEmpty();
        } finally {
            driver.quit();
        }
    }
}
