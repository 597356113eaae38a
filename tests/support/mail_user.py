"""A web visitor who follows by e-mail, and reads what the relay was given for them."""

TRIP = "From Tokyo to Guam on 28 July for 10 nights, no test"


class MailUser:
    def __init__(self, browser, relay, address="ana@example.org"):
        """`browser` is an httpx client with the site as its base."""
        self.browser, self.relay, self.address, self._read = browser, relay, address, len(relay.to(address))

    def type(self, text):
        return self.browser.post("/", data={"text": text}, follow_redirects=True).text

    def ask(self, place=""):
        return self.browser.post("/email/follow", data={"address": self.address, "place": place})

    def next_mail(self):
        self._read += 1
        return self.relay.wait_for(self.address, self._read)

    def follow(self, place=""):
        """That area, or else the trip that was typed. Gives the mail that welcomes them."""
        assert self.ask(place).status_code == 200
        confirmed = self.browser.post(self.next_mail().path("/confirm/"))
        assert confirmed.status_code == 303
        self.page = confirmed.headers["Location"].partition("?")[0]
        return self.next_mail()
